/* The extension module: checks its arguments, then fills an array without the GIL. */
#include "binding.h"

static const Variant *variants[3];
static int n_variants;

typedef struct {
    int variant, engine;
    const unsigned char *key;
    Py_ssize_t key_size;
    unsigned long long low, high; /* the two halves of the position */
    Py_buffer out;
    const Cells *cells;
    const Guide *guide;
} Job;

#define JOB_FORMAT "i(iy#KK)w*"
#define JOB_FIELDS(j) &j.variant, &j.engine, &j.key, &j.key_size, &j.low, &j.high, &j.out

static u128 position(const Job *job, size_t draw)
{
    return ((u128)job->high << 64 | job->low) + draw;
}

/* Draws `from` to `to`, a chunk at a time. With ENGINE_NONE the uniforms are already in `out`. */
static void in_turn(const Job *job, const Variant *variant, size_t from, size_t to, char *suspect)
{
    if (from == to)
        return;
    _Alignas(64) double u[CHUNK];
    Pcg pcg;
    Mrg mrg;
    if (job->engine == ENGINE_PCG)
        pcg_seek(&pcg, job->key, position(job, from));
    else if (job->engine == ENGINE_MRG)
        mrg_seek(&mrg, job->key, position(job, from));
    for (size_t done = from; done < to; done += CHUNK) {
        size_t n = to - done < CHUNK ? to - done : CHUNK;
        double *out = (double *)job->out.buf + done;
        if (job->engine == ENGINE_NONE)
            memcpy(u, out, 8 * n);
        else if (job->engine == ENGINE_MRG)
            variant->mrg_fill(&mrg, u, n);
        else
            variant->pcg_fill(&pcg, u, n);
        if (job->cells)
            suspect[done / CHUNK] |= (char)variant->cells_map(job->cells, u, out, n);
        else if (job->guide)
            suspect[done / CHUNK] |= (char)variant->guide_map(job->guide, u, (int64_t *)out, n);
        else
            memcpy(out, u, 8 * n);
    }
}

/* Sets suspect[i] for a miss in chunk i or i + 1. The fused loop starts on a cache line. */
static void work(const Job *job, size_t total, char *suspect)
{
    const Variant *variant = variants[job->variant];
    const int fused = job->cells ? variant->pcg_cells != NULL : job->guide && variant->pcg_guide;
    if (!fused || job->engine != ENGINE_PCG || total < CHUNK) {
        in_turn(job, variant, 0, total, suspect);
        return;
    }
    const size_t head = -(uintptr_t)job->out.buf % 64 / 8, n = (total - head) / FUSED_STEP * FUSED_STEP;
    Pcg pcg;
    pcg_seek(&pcg, job->key, position(job, head));
    if (job->cells)
        variant->pcg_cells(job->cells, &pcg, (double *)job->out.buf + head, n, suspect);
    else
        variant->pcg_guide(job->guide, &pcg, (int64_t *)job->out.buf + head, n, suspect);
    in_turn(job, &variant_plain, 0, head, suspect);
    in_turn(job, &variant_plain, head + n, total, suspect);
}

static int holds_miss(const Job *job, size_t from, size_t total)
{
    const double *out = job->out.buf;
    for (size_t i = from; i < total && i < from + CHUNK; i++)
        if (job->cells ? out[i] != out[i] : bits_of(out[i]) == (uint64_t)INT64_MIN)
            return 1;
    return 0;
}

static int known(const Job *job)
{
    static const Py_ssize_t key_sizes[] = {0, 32, 24};
    if (job->variant >= 0 && job->variant < n_variants && job->engine >= 0 && job->engine <= ENGINE_MRG
        && job->key_size == key_sizes[job->engine])
        return 1;
    PyErr_SetString(PyExc_ValueError, "no such kernel variant, engine or key");
    return 0;
}

/* Returns the index of the first draw of each chunk that holds a miss. */
static PyObject *run(const Job *job)
{
    if (!known(job) || !holds_items(&job->out, 8, 0))
        return NULL;
    size_t total = (size_t)job->out.len / 8, chunks = total / CHUNK + 1;
    char *suspect = PyMem_Calloc(chunks, 1);
    if (!suspect)
        return PyErr_NoMemory();
    Py_BEGIN_ALLOW_THREADS
    work(job, total, suspect);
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
    Job job = {0};
    if (!PyArg_ParseTuple(args, JOB_FORMAT, JOB_FIELDS(job)))
        return NULL;
    PyObject *result = run(&job);
    PyBuffer_Release(&job.out);
    return result;
}

static void gather_all(const Job *job, const uint64_t *positions, size_t total)
{
    Gather *const some = job->engine == ENGINE_PCG ? pcg_gather : mrg_gather;
    for (size_t done = 0; done < total; done += CHUNK)
        some(job->key, positions + done, (double *)job->out.buf + done, total - done < CHUNK ? total - done : CHUNK);
}

static PyObject *gather(PyObject *Py_UNUSED(module), PyObject *args)
{
    static char prepared[ENGINE_MRG + 1];
    Job job = {0};
    Py_buffer positions;
    if (!PyArg_ParseTuple(args, "iiy#y*w*", &job.variant, &job.engine, &job.key, &job.key_size, &positions, &job.out))
        return NULL;
    const size_t total = (size_t)positions.len / 8;
    if (job.engine == ENGINE_NONE)
        job.engine = -1;
    const int valid = known(&job) && holds_items(&positions, 8, 0) && holds_items(&job.out, 8, positions.len / 8);
    if (valid) {
        if (!prepared[job.engine]) {
            (job.engine == ENGINE_PCG ? pcg_gather_prepare : mrg_gather_prepare)();
            prepared[job.engine] = 1;
        }
        PyThreadState *thread = total > CHUNK ? PyEval_SaveThread() : NULL;
        gather_all(&job, positions.buf, total);
        if (thread)
            PyEval_RestoreThread(thread);
    }
    PyBuffer_Release(&positions), PyBuffer_Release(&job.out);
    return valid ? Py_NewRef(Py_None) : NULL;
}

static PyObject *by_cells(PyObject *Py_UNUSED(module), PyObject *args)
{
    Cells table;
    Job job = {.cells = &table};
    Py_buffer cells, pieces;
    if (!PyArg_ParseTuple(args, JOB_FORMAT "py*y*dd", JOB_FIELDS(job), &table.flip, &cells, &pieces,
                          &table.low, &table.high))
        return NULL;
    PyObject *result = NULL;
    if (holds_items(&cells, 64, 1) && holds_items(&pieces, 8 * PIECE_WIDTH, 0)) {
        table.cells = cells.buf, table.last_cell = (uint64_t)cells.len / 64 - 1;
        table.pieces = pieces.buf, table.n_pieces = (uint64_t)pieces.len / (8 * PIECE_WIDTH);
        result = run(&job);
    }
    PyBuffer_Release(&job.out), PyBuffer_Release(&cells), PyBuffer_Release(&pieces);
    return result;
}

static PyObject *by_guide(PyObject *Py_UNUSED(module), PyObject *args)
{
    Guide table;
    Job job = {.guide = &table};
    Py_buffer direct, guide, levels, values;
    if (!PyArg_ParseTuple(args, JOB_FORMAT "py*y*y*y*", JOB_FIELDS(job), &table.flip, &direct, &guide,
                          &levels, &values))
        return NULL;
    PyObject *result = NULL;
    if (holds_items(&guide, 4, 2) && holds_items(&direct, 8, guide.len / 4) && holds_items(&levels, 8, 1)
        && holds_items(&values, 8, levels.len / 8)) {
        table.direct = direct.buf, table.guide = guide.buf, table.n_guide = (size_t)guide.len / 4;
        table.levels = levels.buf, table.n_levels = (size_t)levels.len / 8;
        table.values = values.buf;
        result = run(&job);
    }
    PyBuffer_Release(&job.out), PyBuffer_Release(&direct), PyBuffer_Release(&guide);
    PyBuffer_Release(&levels), PyBuffer_Release(&values);
    return result;
}

static PyObject *variant_names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyObject *names = PyList_New(n_variants);
    for (int i = 0; names && i < n_variants; i++) {
        PyObject *name = PyUnicode_FromString(variants[i]->name);
        if (name)
            PyList_SET_ITEM(names, i, name);
        else
            Py_CLEAR(names);
    }
    return names;
}

static PyMethodDef functions[] = {
    {"uniforms", uniforms, METH_VARARGS, NULL},
    {"gather", gather, METH_VARARGS, NULL},
    {"by_cells", by_cells, METH_VARARGS, NULL},
    {"by_guide", by_guide, METH_VARARGS, NULL},
    {"walk", machine_walk, METH_VARARGS, NULL},
    {"tick", clock_tick, METH_VARARGS, NULL},
    {"variants", variant_names, METH_NOARGS, "The variants that this processor runs, best first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "drawwell._kernel._native", .m_size = -1, .m_methods = functions,
};

PyMODINIT_FUNC PyInit__native(void)
{
    n_variants = 0;
#ifdef DW_X86
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")
        && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("bmi2"))
        variants[n_variants++] = &variant_avx512;
    if (__builtin_cpu_supports("avx2"))
        variants[n_variants++] = &variant_avx2;
#endif
    variants[n_variants++] = &variant_plain;
    engines_prepare();
    PyObject *module = PyModule_Create(&definition);
    if (module && cursor_add_to(module) < 0)
        Py_CLEAR(module);
    return module;
}
