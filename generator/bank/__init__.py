"""Reading banks and assignments."""
