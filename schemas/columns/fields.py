"""The marshmallow pieces that a request's settings are built from. Their errors carry a code."""

from collections.abc import Iterator, Mapping
from typing import Any

from marshmallow import Schema, ValidationError, fields, pre_load

from schemas.columns.faults import Faults, pointer, shown, suggestion
from schemas.columns.kinds import BadValueError, Id, Kind, Text
from schemas.columns.reading import current_reading

_MARSHMALLOW_FAULTS = {
    fields.Field.default_error_messages["required"]: ("required", "This is required."),
    fields.Field.default_error_messages["null"]: ("required", "A list may not hold null."),
    fields.List.default_error_messages["invalid"]: ("wrong_type", "Expected a list."),
    "Invalid input type.": ("wrong_type", "Expected an object."),
}


def invalid(error: BadValueError, key: str = "_schema") -> ValidationError:
    return ValidationError([error], key)


class Section(Schema):
    """An object in which null means absent, and an unknown key suggests the nearest known one."""

    error_messages = {"unknown": "unknown"}  # noqa: RUF012

    @pre_load
    def _drop_nulls(self, data: Any, **kwargs: Any) -> Any:
        if type(data) is not dict:
            return data
        return {key: value for key, value in data.items() if value is not None or key not in self.fields}

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **kwargs: Any) -> None:
        for key, messages in error.messages_dict.items():
            if messages == ["unknown"]:
                error.messages_dict[key] = [self._unknown(key)]

    def _unknown(self, key: str) -> BadValueError:
        known = list(self.fields)
        return BadValueError("unknown_key", lambda: f"Unknown key {shown(key)}.{suggestion(key, known)}")


class Value(fields.Field[Any]):
    """One value, read as a table's cell of the same kind would be. An id comes back as first spelled."""

    def __init__(self, kind: Kind, note: str = "", **options: Any) -> None:
        super().__init__(metadata={"description": note} if note else None, **options)
        self.kind = kind

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> Any:
        reading = current_reading.get()
        try:
            read = self.kind.read(value, reading)
        except BadValueError as error:
            raise invalid(error) from None
        return reading.names[self.kind.of].spellings[read] if isinstance(self.kind, Id) else read


class Raw(fields.Raw):
    """A value whose kind is known only later. Null is a value here."""

    def __init__(self) -> None:
        super().__init__(allow_none=True)


class Several(fields.List[Any]):
    """A list that is refused for its length before its items are read. `bare` lets one item stand alone."""

    def __init__(
        self, inner: fields.Field[Any], note: str, *, most: str, bare: bool = False, **options: Any
    ) -> None:
        super().__init__(inner, metadata={"description": note}, **options)
        self.most = most
        self.bare = bare

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> list[Any]:
        if type(value) is not list:
            if self.bare:
                return [self.inner.deserialize(value)]
            raise self.make_error("invalid")
        if len(value) > (most := getattr(current_reading.get().settings, self.most)):
            raise invalid(BadValueError("too_many", f"At most {most:,} are allowed, not {len(value):,}."))
        if self.bare and not value:
            raise invalid(BadValueError("required", "The list may not be empty."))
        return super()._deserialize(value, attr, data, **kwargs)


class Keyed(fields.Field[dict[str, Any]]):
    """{key: value}. `bare` lets one value stand alone, for every key; it is then found under ""."""

    MOST = 1000

    def __init__(self, key: Text, inner: fields.Field[Any], note: str, *, bare: bool = False) -> None:
        super().__init__(load_default=dict, metadata={"description": note})
        self.key = Value(key)
        self.inner = inner
        self.bare = bare

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> dict[str, Any]:
        if type(value) is not dict:
            if self.bare:
                return {"": self.inner.deserialize(value)}
            raise invalid(BadValueError("wrong_type", f"Expected an object, not {shown(value)}."))
        if len(value) > self.MOST:
            raise invalid(BadValueError("too_many", f"At most {self.MOST:,} keys are allowed."))
        read: dict[Any, Any] = {}
        errors = {}
        for name, item in value.items():
            try:
                key = self.key.deserialize(name)
                if key in read:
                    raise invalid(BadValueError("repeated_key", f"The key {shown(key)} is repeated."))
                if item is not None or self.inner.allow_none:
                    read[key] = self.inner.deserialize(item)
            except ValidationError as error:
                errors[name] = error.messages
        if errors:
            raise ValidationError(errors)
        return read


class Tagged(fields.Field[Any]):
    """One of several sections, chosen by its `type`."""

    def __init__(self, sections: Mapping[str, type[Section]], note: str, **options: Any) -> None:
        super().__init__(metadata={"description": note}, **options)
        self.sections = sections

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> Any:
        if type(value) is not dict:
            raise invalid(BadValueError("wrong_type", f"Expected an object, not {shown(value)}."))
        tag = value.get("type")
        if type(tag) is str and tag in self.sections:
            return self.sections[tag]().load(value)
        choices = f"Expected one of {', '.join(map(shown, self.sections))}"
        if tag is None:
            raise ValidationError({"type": [BadValueError("required", f"This is required. {choices}.")]})
        advice = suggestion(tag, list(self.sections)) if type(tag) is str else ""
        message = f"{choices}, not {shown(tag)}.{advice}"
        raise ValidationError({"type": [BadValueError("unknown_choice", message)]})


def collect(error: ValidationError, faults: Faults) -> None:
    for path, reason in _flattened(error.messages, ()):
        bad = reason if isinstance(reason, BadValueError) else _from_marshmallow(reason)
        faults.add_each([(path, bad)], bad.code, lambda item: (pointer(*item[0]), item[1].message))


def _from_marshmallow(message: str) -> BadValueError:
    return BadValueError(*_MARSHMALLOW_FAULTS.get(message, ("invalid", message)))


def _flattened(messages: Any, path: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Any]]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _flattened(inner, path if key == "_schema" else (*path, key))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flattened(inner, path)
    else:
        yield path, messages
