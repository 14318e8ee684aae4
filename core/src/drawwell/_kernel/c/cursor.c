/* The base class of Sampler: hands out prepared draws without running any Python.
 *
 * Draws are taken under the GIL, or where there is none in a critical section, so threads that share
 * a sampler neither repeat nor lose one. _kernel/cursor.py is the same class in Python, and documents it.
 */
#include "binding.h"

#ifdef Py_GIL_DISABLED
#define BEGIN_ALONE(self) Py_BEGIN_CRITICAL_SECTION(self)
#define END_ALONE Py_END_CRITICAL_SECTION()
#else
#define BEGIN_ALONE(self) {
#define END_ALONE }
#endif

typedef struct {
    Py_ssize_t next, end;
    Py_buffer numbers; /* float64 or int64 draws, or */
    PyObject *objects; /* a tuple of any others */
    int whole;
} Draws;

typedef struct {
    PyObject_HEAD
    Draws draws;
} Cursor;

static PyObject *empty, *whole_type, *sample_count; /* numpy.empty, the dtype int64, and a name */

/* Returns how many of the old draws were left. Releasing them may run Python, so it comes last. */
static Py_ssize_t replace(PyObject *self, Draws new)
{
    Draws old;
    BEGIN_ALONE(self);
    old = ((Cursor *)self)->draws, ((Cursor *)self)->draws = new;
    END_ALONE;
    if (old.numbers.obj)
        PyBuffer_Release(&old.numbers);
    Py_XDECREF(old.objects);
    return old.end - old.next;
}

static inline PyObject *next_of(Draws *draws)
{
    const Py_ssize_t i = draws->next++;
    if (draws->objects)
        return Py_XNewRef(PyTuple_GetItem(draws->objects, i));
    if (draws->whole)
        return PyLong_FromLongLong(((const int64_t *)draws->numbers.buf)[i]);
    return PyFloat_FromDouble(((const double *)draws->numbers.buf)[i]);
}

static inline PyObject *take(PyObject *self, const char *refill)
{
    for (Draws *draws = &((Cursor *)self)->draws;;) {
        PyObject *draw = NULL;
        int found;
        BEGIN_ALONE(self);
        if ((found = draws->next < draws->end))
            draw = next_of(draws);
        END_ALONE;
        if (found)
            return draw;
        PyObject *none = PyObject_CallMethod(self, refill, NULL);
        if (!none)
            return NULL;
        Py_DECREF(none);
    }
}

/* 1 or 0 if n whole or real numbers are ready, and otherwise -1. If `out` is for them, it gets them. */
static int ready(PyObject *self, Py_ssize_t n, void *out, int out_is_whole)
{
    Draws *draws = &((Cursor *)self)->draws;
    int whole;
    BEGIN_ALONE(self);
    whole = n > 0 && !draws->objects && n <= draws->end - draws->next ? draws->whole : -1;
    if (out && whole == out_is_whole) {
        memcpy(out, (const double *)draws->numbers.buf + draws->next, 8 * (size_t)n);
        draws->next += n;
    }
    END_ALONE;
    return whole;
}

/* Another thread may take the draws while the array is being made. */
static PyObject *take_count(PyObject *self, PyObject *count)
{
    int too_large;
    const Py_ssize_t n = (Py_ssize_t)PyLong_AsLongAndOverflow(count, &too_large);
    const int whole = ready(self, n, NULL, 0);
    if (whole >= 0) {
        Py_buffer view;
        PyObject *out = PyObject_CallFunctionObjArgs(empty, count, whole ? whole_type : NULL, NULL);
        if (!out || PyObject_GetBuffer(out, &view, PyBUF_WRITABLE) < 0) {
            Py_XDECREF(out);
            return NULL;
        }
        const int taken = ready(self, n, view.buf, whole) == whole;
        PyBuffer_Release(&view);
        if (taken)
            return out;
        Py_DECREF(out);
    }
    return PyObject_CallMethodObjArgs(self, sample_count, count, NULL);
}

static PyObject *call(PyObject *self, PyObject *args, PyObject *named)
{
    if (!named && !Py_SIZE(args))
        return take(self, "_refill");
    if (!named && Py_SIZE(args) == 1 && PyLong_CheckExact(PyTuple_GetItem(args, 0)))
        return take_count(self, PyTuple_GetItem(args, 0));
    PyObject *many = PyObject_GetAttrString(self, "_sample_many");
    PyObject *draws = many ? PyObject_Call(many, args, named) : NULL;
    Py_XDECREF(many);
    return draws;
}

static PyObject *with_arguments(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *names)
{
    const Py_ssize_t n_names = names ? Py_SIZE(names) : 0;
    if (count + n_names == 1 && PyLong_CheckExact(given[0])
        && (count || !PyUnicode_CompareWithASCIIString(PyTuple_GetItem(names, 0), "size")))
        return take_count(self, given[0]);
    PyObject *args = PyTuple_New(count), *named = PyDict_New();
    int failed = !args || !named;
    for (Py_ssize_t i = 0; !failed && i < count; i++)
        PyTuple_SetItem(args, i, Py_NewRef(given[i]));
    for (Py_ssize_t i = 0; !failed && i < n_names; i++)
        failed = PyDict_SetItem(named, PyTuple_GetItem(names, i), given[count + i]) < 0;
    PyObject *draws = failed ? NULL : call(self, args, named);
    Py_XDECREF(args);
    Py_XDECREF(named);
    return draws;
}

static PyObject *sample(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *names)
{
    return count || names ? with_arguments(self, given, count, names) : take(self, "_refill");
}

static PyObject *next(PyObject *self) { return take(self, "_refill_or_stop"); }

static PyObject *attach(PyObject *self, PyObject *given)
{
    Draws draws = {0};
    if (PyTuple_Check(given)) {
        draws.objects = Py_NewRef(given), draws.end = Py_SIZE(given);
    } else {
        if (PyObject_GetBuffer(given, &draws.numbers, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0)
            return NULL;
        if (!holds_items(&draws.numbers, 8, 0)) {
            PyBuffer_Release(&draws.numbers);
            return NULL;
        }
        draws.whole = draws.numbers.format[0] != 'd', draws.end = draws.numbers.len / 8;
    }
    replace(self, draws);
    Py_RETURN_NONE;
}

static PyObject *remaining(PyObject *self, PyObject *Py_UNUSED(args))
{
    Py_ssize_t count;
    BEGIN_ALONE(self);
    count = ((Cursor *)self)->draws.end - ((Cursor *)self)->draws.next;
    END_ALONE;
    return PyLong_FromSsize_t(count);
}

static PyObject *detach(PyObject *self, PyObject *Py_UNUSED(args))
{
    return PyLong_FromSsize_t(replace(self, (Draws){0}));
}

static void dealloc(PyObject *self)
{
    PyTypeObject *type = Py_TYPE(self);
    Draws *draws = &((Cursor *)self)->draws;
    if (draws->numbers.obj)
        PyBuffer_Release(&draws->numbers);
    Py_XDECREF(draws->objects);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

static PyObject *init_subclass(PyObject *cls, PyObject *args);

static PyMethodDef methods[] = {
    {"sample", (PyCFunction)(void (*)(void))sample, METH_FASTCALL | METH_KEYWORDS,
     "sample($self, /, size=None, *, out=None, threads=1, given=None)\n--\n\n"
     "One draw, or an array of `size` draws, or as many as fill `out`."},
    {"_attach", attach, METH_O, NULL},
    {"_remaining", remaining, METH_NOARGS, NULL},
    {"_detach", detach, METH_NOARGS, NULL},
    {"__init_subclass__", init_subclass, METH_NOARGS | METH_CLASS, NULL},
    {NULL, NULL, 0, NULL},
};

/* The interpreter calls a C method by its fast path only on the very class that owns the method. */
static PyObject *init_subclass(PyObject *cls, PyObject *Py_UNUSED(args))
{
    PyObject *found = PyObject_GetAttrString(cls, "sample");
    if (!found)
        return NULL;
    int inherited = Py_IS_TYPE(found, &PyMethodDescr_Type);
    Py_DECREF(found);
    if (!inherited)
        Py_RETURN_NONE;
    PyObject *own = PyDescr_NewMethod((PyTypeObject *)cls, &methods[0]);
    int failed = !own || PyObject_SetAttrString(cls, "sample", own) < 0;
    Py_XDECREF(own);
    return failed ? NULL : Py_NewRef(Py_None);
}

static PyType_Slot slots[] = {
    {Py_tp_new, PyType_GenericNew}, {Py_tp_dealloc, dealloc}, {Py_tp_call, call}, {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, next}, {Py_tp_methods, methods}, {0, NULL},
};

static PyType_Spec spec = {
    "drawwell._kernel._native.Cursor", sizeof(Cursor), 0,
    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_IMMUTABLETYPE, slots,
};

int cursor_add_to(PyObject *module)
{
    PyObject *numpy = PyImport_ImportModule("numpy"), *type = NULL;
    const int found = numpy && (empty = PyObject_GetAttrString(numpy, "empty"))
                   && (whole_type = PyObject_CallMethod(numpy, "dtype", "s", "int64"))
                   && (sample_count = PyUnicode_InternFromString("_sample_count")) && (type = PyType_FromSpec(&spec));
    const int result = found ? PyModule_AddType(module, (PyTypeObject *)type) : -1;
    Py_XDECREF(numpy);
    Py_XDECREF(type);
    return result;
}
