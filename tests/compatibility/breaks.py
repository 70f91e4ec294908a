"""What a program that was written against `released` would miss in `today`."""


def breaks(released, today):
    found = []
    for name, old in released.items():
        faults = _entry_faults(old, today[name]) if name in today else ["is gone"]
        found += [f"{name}: {fault}" for fault in faults]
    return found


def _entry_faults(old, new):
    yield from _lost_traits(old, new)
    kept = []
    for parameter in old.parameters:
        successor = next((each for each in new.parameters if _succeeds(parameter, each)), None)
        kept.append(successor)
        faults = _parameter_faults(parameter, successor) if successor else ["is gone"]
        yield from (f"parameter {parameter.label} {fault}" for fault in faults)
    for parameter in new.parameters:
        if parameter.required and parameter not in kept:
            yield f"parameter {parameter.label} is new and required"


def _succeeds(old, new):
    return new.name == old.name if old.name else new.position == old.position


def _parameter_faults(old, new):
    yield from _lost_traits(old, new)
    if old.position not in (None, new.position):
        yield f"has left position {old.position}"
    if new.required and not old.required:
        yield "is now required"
    elif old.default not in (None, new.default):
        yield f"no longer defaults to {old.default}"
    if new.choices and not (old.choices and set(old.choices) <= set(new.choices)):
        yield f"takes only {', '.join(new.choices)}"


def _lost_traits(old, new):
    return (f"lost '{trait}'" for trait in old.traits if trait not in new.traits)
