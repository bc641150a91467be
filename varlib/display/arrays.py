"""A NumPy array that knows the names of its rows and columns."""

from functools import partial
from typing import Any

import numpy as np

from varlib.algebra import Array
from varlib.display.tables import Axes, Table
from varlib.errors import VarlibError


class LabelledArray(np.ndarray):
    """An array that a notebook shows as a table, and that has `to_pandas()`.

    It prints and computes as any array does. The labels could be wrong for a slice, a transpose or
    the result of arithmetic, so those are plain arrays.

    Examples
    --------
    >>> import varlib
    >>> psi = varlib.psi_weights(varlib.VARMA(ar=[0.5], names=["gdp"]), 2)
    >>> psi.to_pandas()["gdp", "gdp"].to_dict()
    {0: 1.0, 1: 0.5, 2: 0.25}
    >>> type(psi[1:])
    <class 'numpy.ndarray'>
    """

    # An instance that NumPy makes by itself has no labels.
    _labels: tuple[str, Axes, Axes] | None = None
    _labelled_shape: tuple[int, ...] | None = None
    # Any other kind of array decides the type of a result.
    __array_priority__ = -1.0

    def to_pandas(self) -> Any:
        """The values as a DataFrame, or for one axis a Series, with names and any dates.

        The rows are lags, steps or times. Two axes of series become two levels of columns, in the
        array's order.

        Raises
        ------
        VarlibError
            If the array was derived from a result, and so has no labels.
        """
        if table := self._table():
            return table.to_pandas()
        raise VarlibError("This array was changed, so it has no labels. Call to_pandas() first.")

    def _table(self) -> Table | None:
        if self._labels is None or self.shape != self._labelled_shape:
            return None
        title, rows, columns = self._labels
        return Table(title, self, rows, columns, digits=6)

    def _repr_html_(self) -> str | None:
        table = self._table()
        return table.html() if table else None

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array is self:
            # Arithmetic in place has made it some other quantity.
            self._labels = None
            return self
        return array[()] if return_scalar else np.asarray(array)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        plain = tuple(np.asarray(x) if isinstance(x, LabelledArray) else x for x in args)
        return super().__array_function__(function, types, plain, kwargs)

    def __reduce_ex__(self, protocol: Any) -> Any:
        plain = np.asarray(self)
        if self._labels and self._table():
            return labelled, (plain, *self._labels)
        return plain.__reduce_ex__(protocol)

    def __deepcopy__(self, memo: Any) -> Any:
        plain = np.asarray(self).__deepcopy__(memo)
        return labelled(plain, *self._labels) if self._labels and self._table() else plain


def labelled(array: Array, title: str, rows: Axes, columns: Axes) -> LabelledArray:
    """A view of the array with labels. Pickles call this, so its name and place must stay."""
    view = array.view(LabelledArray)
    view._labels, view._labelled_shape = (title, rows, columns), array.shape
    return view


def _of_plain_array(name: str, array: Array) -> Any:
    return getattr(np.asarray(array), name)


# These would otherwise return the subclass.
for _name in (
    "T", "argmax", "argmin", "argsort", "astype", "copy", "diagonal", "dot", "flatten", "mT",
    "ravel", "repeat", "reshape", "round", "squeeze", "swapaxes", "take", "transpose", "view",
):  # fmt: skip
    setattr(LabelledArray, _name, property(partial(_of_plain_array, _name)))
