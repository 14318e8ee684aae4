/* A quantile function that is a straight line. The compiler makes vectors of this. */
TARGET static void line_map(const Line *shared, const double *restrict u, double *restrict out, size_t n)
{
    const Line line = *shared;
    const double origin = line.flip, sign = line.flip ? -1 : 1;
    for (size_t i = 0; i < n; i++) {
        double x = (u[i] * sign + origin) * line.slope + line.start;
        x = x > line.low ? x : line.low;
        out[i] = x < line.high ? x : line.high;
    }
}
