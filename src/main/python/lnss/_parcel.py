"""Carries an exception to another process, with its class, its attributes and its traceback."""

import pickle
import traceback
from contextlib import suppress
from typing import NamedTuple

import cloudpickle


class Parcel(NamedTuple):
    text: str
    #: Empty if the exception cannot be pickled.
    pickled: bytes

    @staticmethod
    def of(error: Exception) -> "Parcel":
        text = "".join(traceback.format_exception(error))
        # Pickle would call the constructor, which often takes other arguments than it stores.
        with suppress(Exception):
            return Parcel(text, cloudpickle.dumps((type(error), error.args, vars(error))))
        return Parcel(text, b"")

    def unpacked(self) -> Exception:
        error: Exception = RuntimeError(self.text.strip().splitlines()[-1])
        with suppress(Exception):
            kind, args, attributes = pickle.loads(self.pickled)
            made = kind.__new__(kind, *args)
            made.args = args
            vars(made).update(attributes)
            error = made
        error.__cause__ = RuntimeError("in the worker process:\n" + self.text)
        return error
