"""Describes a loaded container: its figures, its gaps, its stability, its securing and its warnings."""

from stowline.survey.surveyor import survey, survey_plan

__all__ = ["survey", "survey_plan"]
