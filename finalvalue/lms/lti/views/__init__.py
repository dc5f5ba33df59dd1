"""The pages that an LMS, its users and the administrator reach."""
