import pytest

from stowline.protocols import Deadline
from stowline.selection.state.budget import Budget, OutOfBudgetError


def spend_all(budget):
    while True:
        budget.claim(1)
        budget.spend(1)


def test_a_portion_ends_its_block_and_leaves_the_rest():
    deadline = Deadline()
    budget = Budget(10, deadline)
    with budget.portion(4):
        spend_all(budget)
    assert (budget.spent, budget.remaining, budget.deadline) == (4, 6, deadline)


def test_a_portion_that_the_whole_budget_cuts_short_ends_the_search():
    budget = Budget(3, Deadline())
    with pytest.raises(OutOfBudgetError, match="effort"), budget.portion(4):
        spend_all(budget)


@pytest.mark.parametrize(("effort", "spent"), [(None, 0), (10, 4)])
def test_the_clock_ends_a_portion_only_where_no_effort_is_given(effort, spent):
    budget = Budget(effort, Deadline())
    with budget.portion(4, seconds=0):
        spend_all(budget)
    assert budget.spent == spent


def test_a_waived_budget_grants_every_claim_but_still_passes_a_cancellation_on():
    budget = Budget(0, Deadline(0, cancelled=lambda: True))
    with budget.waived():
        granted = budget.claim(100)
    assert granted.remaining_s() > 0
    assert granted.cancelled()
    with pytest.raises(OutOfBudgetError, match="interrupt"):
        budget.claim(0)


def test_time_that_is_kept_back_is_not_granted():
    budget = Budget(None, Deadline(1000))
    budget.keep_back(1000)
    with pytest.raises(OutOfBudgetError, match="time"):
        budget.claim(0)


def test_effort_that_is_kept_back_is_not_granted_but_is_still_unspent():
    budget = Budget(10, Deadline())
    budget.keep_back(0, effort=3)
    with pytest.raises(OutOfBudgetError, match="effort"):
        spend_all(budget)
    assert (budget.remaining, budget.unspent) == (0, 3)


def test_once_a_claim_is_refused_no_smaller_one_is_granted():
    budget = Budget(10, Deadline())
    for effort in (11, 1):
        with pytest.raises(OutOfBudgetError, match="effort"):
            budget.claim(effort)
