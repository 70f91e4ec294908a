"""Gathers a container's instructions, and the warnings where securing cannot do the job."""

from stowline.model import Securing
from stowline.survey.securing.bedding import beddings
from stowline.survey.securing.end_walls import mats
from stowline.survey.securing.fences import fence
from stowline.survey.securing.filling import filling
from stowline.survey.securing.jobs import Kind, jobs_for
from stowline.survey.securing.lashing import lashings, net
from stowline.survey.securing.voids import find_voids
from stowline.verify.loaded_container import LoadedContainer

_TOLD_BY = {Kind.END_FENCE: fence, Kind.INNER_FENCE: fence, Kind.NET: net}
# Within a step, bedding comes first and a fence last, as it shuts the way in.
_ORDER = ("bed", "fill", "lash", "brace")


def plan_securing(loaded: LoadedContainer) -> tuple[tuple[Securing, ...], list[str]]:
    """The instructions in the order of the steps, and the warnings."""
    advice, voids = lashings(loaded, find_voids(loaded))
    advice += beddings(loaded)
    jobs = jobs_for(loaded, voids, len(advice))
    advice += [_TOLD_BY.get(job.kind, filling)(loaded, job) for job in jobs]
    advice += mats(loaded, jobs)
    securing = sorted(
        (each.securing for each in advice),
        key=lambda each: (each.after_placement, _ORDER.index(each.action), each.x_cm, each.y_cm),
    )
    return tuple(securing), [each.warning for each in advice if each.warning]
