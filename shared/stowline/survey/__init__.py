"""Describes a loaded container: its figures, gaps, stability, securing and warnings."""

from stowline.survey.surveyor import survey, survey_plan

__all__ = ["survey", "survey_plan"]
