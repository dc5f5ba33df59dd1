"""Key + what students typed -> marks and feedback. Internal; knows no control theory."""
