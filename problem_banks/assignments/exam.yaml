format: 1
title: "Examination: steady-state error"
course: Feedback Control Systems
instructions: You have two hours. Answer every problem, and hand in your working.
marking:
  partial: {tolerance: 5%, credit: 50%}
  credit: {sign_slip: 50%}
problems:
  - {family: find-the-type, points: 12}
  - {family: unstable-plant, points: 12}
  - {family: window-may-close, points: 15}
  - {family: cruise-control, points: 12}
  - {family: rate-feedback, points: 12}
  - {family: size-a-pi-controller, points: 14}
  - {family: from-a-step-plot, points: 9}
  - {family: error-in-letters, points: 8}
  - {family: choose-a-controller, points: 6}
