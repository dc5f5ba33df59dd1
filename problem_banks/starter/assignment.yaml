# yaml-language-server: $schema=assignment.schema.json
# Make the papers with: finalvalue generate assignment.yaml --roster roster.csv --out week1
format: 1
title: Week 1
course: My course
due: Friday, 17:00
instructions: Check that each loop is stable first.
page_size: a4                        # or letter
banks: [bank.yaml, stability]        # your files, and shipped banks (see: finalvalue banks)
problems:
  - step-and-ramp
  - {family: motor-load, points: 3}
  - {topic: stability, count: 1}     # one family of that topic, the same for the whole class
