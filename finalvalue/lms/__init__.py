"""Learning management systems: native quizzes, an autograder and gradebook files."""
