format: 1
title: "Quiz: steady-state error"
course: Feedback Control Systems
instructions: You have 20 minutes.
problems:
  - type-one-ramp
  - stable-or-not
  - from-a-constant
  - {family: pick-the-load-error, points: 2}
