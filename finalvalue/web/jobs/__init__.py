"""Work on what users typed or uploaded. It runs in a worker process, under a time limit, without Django."""
