"""The package's names, types and documentation, beside the vocabulary of the recipes."""

import doctest
import inspect
import json
import re
import typing
from pathlib import Path

import ooc_noise as on
import pytest
from ooc_noise import (
    _bases,
    _ensemble,
    _links,
    _native,
    _operator,
    _random_field,
    _streams,
    _systems,
)

VOCABULARY = _native.vocabulary()


def public(owner):
    return {name for name in vars(owner) if not name.startswith("_")}


def words(hint):
    if typing.get_origin(hint) is typing.Literal:
        return list(typing.get_args(hint))
    return [word for part in typing.get_args(hint) for word in words(part)]


def test_there_is_a_function_for_each_step_and_no_other():
    assert public(_links.Links) == {name for name, is_link, _ in VOCABULARY if is_link}
    begin = {name for name in on.__all__ if getattr(on, name).__module__ == _bases.__name__}
    assert begin == {name for name, is_link, _ in VOCABULARY if not is_link}


@pytest.mark.parametrize(
    ("name", "is_link", "settings"), VOCABULARY, ids=[it[0] for it in VOCABULARY]
)
def test_each_setting_is_typed_and_reaches_the_recipe(name, is_link, settings):
    source = on.perlin().curl2() if name == "component" else on.perlin()
    function = getattr(source if is_link else on, name)
    parameters, hints = inspect.signature(function).parameters, typing.get_type_hints(function)
    del hints["return"]
    if "options" in hints:
        hints |= typing.get_type_hints(typing.get_args(hints.pop("options"))[0])
    assert {key: words(hint) for key, hint in hints.items()} == {it[0]: it[3] for it in settings}
    positional = [key for key, it in parameters.items() if it.kind is it.POSITIONAL_OR_KEYWORD]
    assert positional == [key for key, is_required, *_ in settings if is_required]

    def example(text, choices):
        def built(value):
            if isinstance(value, list):
                return [built(item) for item in value]
            return getattr(on, value)() if isinstance(value, str) and not choices else value

        return built(json.loads(text))

    required = {key: example(text, choices) for key, needed, text, choices in settings if needed}
    for key, _, text, choices in settings or [(None, False, "0", [])]:
        given = {**required, key: example(text, choices)} if key else {}
        stored = {key: json.loads(text) for key, _, text, _ in settings if key in given}
        steps = json.loads(source.to_json())["chain"] if is_link else []
        text = json.dumps({"version": 2, "chain": [*steps, {"use": name, **stored}]})
        assert function(**given) == on.Chain.from_json(text)


def test_everything_public_has_a_docstring():
    for name in on.__all__:
        item = getattr(on, name)
        assert item.__doc__, name
        if inspect.isclass(item) and not typing.is_typeddict(item):
            for key, member in inspect.getmembers(item):
                assert key.startswith("_") or member.__doc__, key
    for key in on.FractalOptions.__annotations__:
        assert f"{key}:" in on.FractalOptions.__doc__


def test_the_operators_are_those_of_the_library():
    with pytest.raises(ValueError, match="expected one of") as refusal:
        _native.Operator('{"type": "?"}', None)
    assert set(re.findall(r"`(\w+)`", str(refusal.value))) == set(typing.get_args(_operator.Kind))


@pytest.mark.parametrize("module", [on, _ensemble, _operator, _random_field, _streams, _systems])
def test_the_examples_in_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_the_examples_in_the_manual():
    page = (Path(__file__).parents[3] / "docs/python.md").read_text()
    # `test_cluster.py` stands for the block that needs a cluster, and nothing plots here.
    blocks = [
        it for it in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "Client" not in it
    ]
    lines = [line for line in "".join(blocks).splitlines() if "plt" not in line]
    assert len(blocks) >= 4
    exec("\n".join(lines), {})  # noqa: S102
