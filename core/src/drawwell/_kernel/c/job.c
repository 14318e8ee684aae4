/* Runs an engine and a table over an array, in one loop where the processor has one for the pair. */
#include "kernel.h"

static const Aes *aes_for(const Job *job, size_t total)
{
    if (job->position >> 64 != (job->position + total) >> 64)
        return NULL;
    return processor.has_vaes && job->variant->vaes ? job->variant->vaes : processor.aes;
}

/* Only the low word of a counter counts, so across a carry each uniform is made alone. */
static void ars_fill(const Aes *aes, const Ars *ars, u128 position, double *u, size_t n)
{
    if (aes)
        aes->fill(ars, position, u, n);
    for (size_t i = 0; !aes && i < n; i++)
        aes_plain.fill(ars, position + i, u + i, 1);
}

/* Draws `from` to `to`, a chunk at a time. With ENGINE_NONE the uniforms are already in `out`. */
static void in_turn(const Job *job, const Variant *variant, size_t from, size_t to, char *suspect)
{
    if (from == to)
        return;
    _Alignas(64) double u[CHUNK];
    Pcg pcg;
    Mrg mrg;
    Ars ars;
    if (job->engine == ENGINE_PCG)
        pcg_seek(&pcg, job->key, job->position + from);
    else if (job->engine == ENGINE_MRG)
        mrg_seek(&mrg, job->key, job->position + from);
    else if (job->engine == ENGINE_ARS)
        ars = ars_keyed(job->key);
    for (size_t done = from; done < to; done += CHUNK) {
        size_t n = to - done < CHUNK ? to - done : CHUNK;
        double *out = job->out + done;
        if (job->engine == ENGINE_PCG)
            variant->pcg_fill(&pcg, u, n);
        else if (job->engine == ENGINE_MRG)
            variant->mrg_fill(&mrg, u, n);
        else if (job->engine == ENGINE_ARS)
            ars_fill(aes_for(job, to), &ars, job->position + done, u, n);
        else
            memcpy(u, out, 8 * n);
        if (job->cells)
            suspect[done / CHUNK] |= (char)variant->cells_map(job->cells, u, out, n);
        else if (job->guide)
            suspect[done / CHUNK] |= (char)variant->guide_map(job->guide, u, (int64_t *)out, n);
        else if (job->line)
            variant->line_map(job->line, u, out, n);
        else
            memcpy(out, u, 8 * n);
    }
}

static int fused(const Job *job, size_t total)
{
    if (job->engine == ENGINE_ARS)
        return aes_for(job, total) && aes_for(job, total)->cells;
    return job->engine == ENGINE_PCG && (job->cells ? !!job->variant->pcg_cells : job->guide && job->variant->pcg_guide);
}

static void together(const Job *job, size_t from, size_t n, char *suspect)
{
    const u128 position = job->position + from;
    double *out = job->out + from;
    if (job->engine == ENGINE_ARS) {
        const Ars ars = ars_keyed(job->key);
        if (job->cells)
            job->variant->vaes->cells(job->cells, &ars, position, out, n, suspect);
        else if (job->guide)
            job->variant->vaes->guide(job->guide, &ars, position, (int64_t *)out, n, suspect);
        else
            job->variant->vaes->line(job->line ? job->line : &(Line){.slope = 1}, &ars, position, out, n);
        return;
    }
    Pcg pcg;
    pcg_seek(&pcg, job->key, position);
    if (job->cells)
        job->variant->pcg_cells(job->cells, &pcg, out, n, suspect);
    else
        job->variant->pcg_guide(job->guide, &pcg, (int64_t *)out, n, suspect);
}

/* The one loop starts on a cache line, unless that is in the middle of a block of ARS. */
void job_run(const Job *job, size_t total, char *suspect)
{
    if (total < CHUNK || !fused(job, total)) {
        in_turn(job, job->variant, 0, total, suspect);
        return;
    }
    size_t head = -(uintptr_t)job->out % 64 / 8;
    head += job->engine == ENGINE_ARS && (job->position + head) & 1;
    const size_t n = (total - head) / FUSED_STEP * FUSED_STEP;
    together(job, head, n, suspect);
    in_turn(job, &variant_plain, 0, head, suspect);
    in_turn(job, &variant_plain, head + n, total, suspect);
}
