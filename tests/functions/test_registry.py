"""What holds for every declared function."""

import pytest

from xlcalc.functions import FUNCTIONS

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


@each_function
def test_example_gives_its_reference_value(function):
    result = function(*function.example.arguments)
    assert function.example.agrees(result), (result, function.explain(*function.example.arguments))
