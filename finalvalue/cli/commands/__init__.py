"""Each module here is one command: the function, or group of commands, that has its name."""
