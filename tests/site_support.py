"""A sample course for the site's tests. Its answers come from theory: Kv = K/a, and a ramp At leaves A/Kv."""

from fractions import Fraction

from django.core.files.uploadedfile import SimpleUploadedFile

BANK = """\
families:
  ramp:
    title: A ramp
    topic: sample
    parameters:
      K: {from: 1013, to: 1913, step: 30}
      a: {choices: [7, 11, 13]}
      A: {choices: [17, 19, 23]}
    loop:
      plant: K/(s(s+a))
    parts:
      - ask: Kv
      - {ask: error, input: A t, points: 2}
"""
ROSTER = "student_id,name,email\n007,Sample One,one@example.org\n008,Sample Two,two@example.org\n"
SETTINGS = {"time_zone": "UTC", "attempts": "2", "counts": "last", "feedback": "at_once", "solutions": "after_due"}


def upload(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def theory(parameters):
    gain, pole, slope = (Fraction(parameters[name]) for name in ("K", "a", "A"))
    return {"1a": gain / pole, "1b": slope * pole / gain}


def right_answers(paper):
    return theory(paper.issued_key.problems[0].parameters)


def boxes(answers):
    return {f"answer-{part}": str(answer) for part, answer in answers.items()}
