"""What holds a load, by annex 7 of the CTU Code. docs/securing.md explains it."""

from stowline.survey.securing.instructions import plan_securing
from stowline.survey.securing.wording import assumptions

__all__ = ["assumptions", "plan_securing"]
