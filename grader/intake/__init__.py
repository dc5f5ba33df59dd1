"""The files that people really have -> what each student typed."""
