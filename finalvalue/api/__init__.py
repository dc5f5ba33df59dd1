"""What `finalvalue` exports."""
