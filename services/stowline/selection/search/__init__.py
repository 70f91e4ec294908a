"""The default search: a first plan, and then the operators as the scheduler picks them."""
