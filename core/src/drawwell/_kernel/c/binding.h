/* What the files that speak to Python share. */
#ifndef DRAWWELL_BINDING_H
#define DRAWWELL_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "kernel.h"

int cursor_add_to(PyObject *module);
PyObject *machine_walk(PyObject *module, PyObject *args);
PyObject *clock_tick(PyObject *module, PyObject *args);
PyObject *by_surface(PyObject *module, PyObject *args);

/* Whether a buffer is a whole number of aligned items; raises ValueError if not. */
static inline int holds_items(const Py_buffer *view, Py_ssize_t size, Py_ssize_t least)
{
    size_t alignment = size < 8 ? (size_t)size : 8;
    if (view->len % size == 0 && view->len / size >= least && (!view->len || (uintptr_t)view->buf % alignment == 0))
        return 1;
    PyErr_SetString(PyExc_ValueError, "an array given to the kernel has the wrong size or alignment");
    return 0;
}

#endif
