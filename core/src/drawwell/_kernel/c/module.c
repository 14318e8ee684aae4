/* The extension module: checks its arguments, then fills an array without the GIL. */
#include "binding.h"

typedef struct {
    int variant;
    Py_ssize_t key_size;
    unsigned long long low, high; /* the two halves of the position */
    Py_buffer out;
    Job job;
} Call;

#define CALL_FORMAT "i(iy#KK)w*"
#define CALL_FIELDS(c) &c.variant, &c.job.engine, &c.job.key, &c.key_size, &c.low, &c.high, &c.out

static int holds_miss(const Job *job, size_t from, size_t total)
{
    const double *out = job->out;
    for (size_t i = from; i < total && i < from + CHUNK; i++)
        if (job->cells ? out[i] != out[i] : bits_of(out[i]) == (uint64_t)INT64_MIN)
            return 1;
    return 0;
}

static int known(const Call *call, int first_engine)
{
    static const Py_ssize_t key_sizes[N_ENGINES] = {0, 32, 24, 16};
    const int engine = call->job.engine;
    if (call->variant >= 0 && call->variant < processor.n_variants && engine >= first_engine && engine < N_ENGINES
        && call->key_size == key_sizes[engine])
        return 1;
    PyErr_SetString(PyExc_ValueError, "no such kernel variant, engine or key");
    return 0;
}

/* Returns the index of the first draw of each chunk that holds a miss. */
static PyObject *run(Call *call)
{
    if (!known(call, ENGINE_NONE) || !holds_items(&call->out, 8, 0))
        return NULL;
    Job *job = &call->job;
    job->variant = processor.variants[call->variant], job->out = call->out.buf;
    job->position = (u128)call->high << 64 | call->low;
    size_t total = (size_t)call->out.len / 8, chunks = total / CHUNK + 1;
    char *suspect = PyMem_Calloc(chunks, 1);
    if (!suspect)
        return PyErr_NoMemory();
    Py_BEGIN_ALLOW_THREADS
    job_run(job, total, suspect);
    Py_END_ALLOW_THREADS
    PyObject *starts = PyList_New(0);
    for (size_t i = 0; starts && i < chunks; i++) {
        if ((suspect[i] || (i && suspect[i - 1])) && holds_miss(job, i * CHUNK, total)) {
            PyObject *start = PyLong_FromSize_t(i * CHUNK);
            if (!start || PyList_Append(starts, start) < 0)
                Py_CLEAR(starts);
            Py_XDECREF(start);
        }
    }
    PyMem_Free(suspect);
    return starts;
}

static PyObject *uniforms(PyObject *Py_UNUSED(module), PyObject *args)
{
    Call call = {0};
    if (!PyArg_ParseTuple(args, CALL_FORMAT, CALL_FIELDS(call)))
        return NULL;
    PyObject *result = run(&call);
    PyBuffer_Release(&call.out);
    return result;
}

static Gather *gather_of(int engine)
{
    static char prepared[N_ENGINES];
    if (engine == ENGINE_ARS)
        return processor.ars_gather;
#ifdef Py_GIL_DISABLED
    static PyMutex mutex;
    PyMutex_Lock(&mutex);
#endif
    if (!prepared[engine])
        (engine == ENGINE_PCG ? pcg_gather_prepare : mrg_gather_prepare)();
    prepared[engine] = 1;
#ifdef Py_GIL_DISABLED
    PyMutex_Unlock(&mutex);
#endif
    return engine == ENGINE_PCG ? pcg_gather : mrg_gather;
}

static PyObject *gather(PyObject *Py_UNUSED(module), PyObject *args)
{
    Call call = {0};
    Py_buffer at;
    if (!PyArg_ParseTuple(args, "iiy#y*w*", &call.variant, &call.job.engine, &call.job.key, &call.key_size, &at, &call.out))
        return NULL;
    const int valid = known(&call, ENGINE_PCG) && holds_items(&at, 8, 0) && holds_items(&call.out, 8, at.len / 8);
    if (valid) {
        Gather *const some = gather_of(call.job.engine);
        const size_t total = (size_t)at.len / 8;
        PyThreadState *thread = total > CHUNK ? PyEval_SaveThread() : NULL;
        for (size_t i = 0; i < total; i += CHUNK)
            some(call.job.key, (uint64_t *)at.buf + i, (double *)call.out.buf + i, total - i < CHUNK ? total - i : CHUNK);
        if (thread)
            PyEval_RestoreThread(thread);
    }
    PyBuffer_Release(&at), PyBuffer_Release(&call.out);
    return valid ? Py_NewRef(Py_None) : NULL;
}

static PyObject *by_line(PyObject *Py_UNUSED(module), PyObject *args)
{
    Line line;
    Call call = {.job.line = &line};
    if (!PyArg_ParseTuple(args, CALL_FORMAT "pdddd", CALL_FIELDS(call), &line.flip, &line.start, &line.slope,
                          &line.low, &line.high))
        return NULL;
    PyObject *result = run(&call);
    PyBuffer_Release(&call.out);
    return result;
}

#define SERIES_FORMAT "(y*y*ddd)"
#define SERIES_FIELDS(t) &pieces, &rows, &t.floor, &t.low, &t.high

static int holds_series(Cells *table, int variant, const Py_buffer *pieces, const Py_buffer *rows)
{
    table->pieces = pieces->buf, table->n_pieces = (uint64_t)pieces->len / sizeof(Piece);
    table->rows = rows->buf, table->n_rows = (double)(rows->len / (8 * ROW_WIDTH));
    table->wide = is_wide(variant);
    return holds_items(pieces, sizeof(Piece), 1) && holds_items(rows, 8 * ROW_WIDTH, 0);
}

static PyObject *by_cells(PyObject *Py_UNUSED(module), PyObject *args)
{
    Cells table;
    Call call = {.job.cells = &table};
    Py_buffer cells, pieces, rows;
    if (!PyArg_ParseTuple(args, CALL_FORMAT "py*" SERIES_FORMAT, CALL_FIELDS(call), &table.flip, &cells, SERIES_FIELDS(table)))
        return NULL;
    PyObject *result = NULL;
    if (holds_items(&cells, 64, 1) && holds_series(&table, call.variant, &pieces, &rows)) {
        table.cells = cells.buf, table.last_cell = (uint64_t)cells.len / 64 - 1;
        result = run(&call);
    }
    PyBuffer_Release(&call.out), PyBuffer_Release(&cells), PyBuffer_Release(&pieces), PyBuffer_Release(&rows);
    return result;
}

static PyObject *make_cells(PyObject *Py_UNUSED(module), PyObject *args)
{
    Cells table = {0};
    int variant;
    unsigned int first;
    Py_buffer out, pieces, rows;
    if (!PyArg_ParseTuple(args, "iIw*" SERIES_FORMAT, &variant, &first, &out, SERIES_FIELDS(table)))
        return NULL;
    const int valid = holds_items(&out, 32, 0) && holds_series(&table, variant, &pieces, &rows);
    if (valid)
        cells_make(&table, first, out.buf, (size_t)out.len / 32);
    PyBuffer_Release(&out), PyBuffer_Release(&pieces), PyBuffer_Release(&rows);
    return valid ? Py_NewRef(Py_None) : NULL;
}

static PyObject *round_counts(PyObject *Py_UNUSED(module), PyObject *args)
{
    int variant;
    long long offset;
    double clear, share;
    Py_buffer out;
    if (!PyArg_ParseTuple(args, "iw*Ldd", &variant, &out, &offset, &clear, &share))
        return NULL;
    const size_t total = (size_t)out.len / 8;
    PyObject *starts = holds_items(&out, 8, 0) ? PyList_New(0) : NULL;
    for (size_t done = 0; starts && done < total; done += CHUNK) {
        const size_t n = total - done < CHUNK ? total - done : CHUNK;
        if (counts_round(is_wide(variant), (double *)out.buf + done, n, offset, clear, share)) {
            PyObject *start = PyLong_FromSize_t(done);
            if (!start || PyList_Append(starts, start) < 0)
                Py_CLEAR(starts);
            Py_XDECREF(start);
        }
    }
    PyBuffer_Release(&out);
    return starts;
}

static PyObject *by_guide(PyObject *Py_UNUSED(module), PyObject *args)
{
    Guide table;
    Call call = {.job.guide = &table};
    Py_buffer direct, guide, levels, values;
    if (!PyArg_ParseTuple(args, CALL_FORMAT "py*y*y*y*", CALL_FIELDS(call), &table.flip, &direct, &guide,
                          &levels, &values))
        return NULL;
    PyObject *result = NULL;
    if (holds_items(&guide, 4, 2) && holds_items(&direct, 8, guide.len / 4) && holds_items(&levels, 8, 1)
        && holds_items(&values, 8, levels.len / 8)) {
        table.direct = direct.buf, table.guide = guide.buf, table.n_guide = (size_t)guide.len / 4;
        table.levels = levels.buf, table.n_levels = (size_t)levels.len / 8;
        table.values = values.buf;
        result = run(&call);
    }
    PyBuffer_Release(&call.out), PyBuffer_Release(&direct), PyBuffer_Release(&guide);
    PyBuffer_Release(&levels), PyBuffer_Release(&values);
    return result;
}

static PyObject *variant_names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyObject *names = PyList_New(processor.n_variants);
    for (int i = 0; names && i < processor.n_variants; i++) {
        PyObject *name = PyUnicode_FromString(processor.variants[i]->name);
        if (name)
            PyList_SetItem(names, i, name);
        else
            Py_CLEAR(names);
    }
    return names;
}

static PyMethodDef functions[] = {
    {"uniforms", uniforms, METH_VARARGS, NULL},
    {"gather", gather, METH_VARARGS, NULL},
    {"by_line", by_line, METH_VARARGS, NULL},
    {"by_cells", by_cells, METH_VARARGS, NULL},
    {"make_cells", make_cells, METH_VARARGS, NULL},
    {"round_counts", round_counts, METH_VARARGS, NULL},
    {"by_guide", by_guide, METH_VARARGS, NULL},
    {"walk", machine_walk, METH_VARARGS, NULL},
    {"tick", clock_tick, METH_VARARGS, NULL},
    {"by_surface", by_surface, METH_VARARGS, NULL},
    {"variants", variant_names, METH_NOARGS, "The variants that this processor runs, best first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "drawwell._kernel._native", .m_size = -1, .m_methods = functions,
};

PyMODINIT_FUNC PyInit__native(void)
{
    processor_prepare();
    PyObject *module = PyModule_Create(&definition);
    if (module && cursor_add_to(module) < 0)
        Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0)
        Py_CLEAR(module);
#endif
    return module;
}
