namespace Ictal.Signals;

/// <summary>The Kaiser-windowed sinc (beta 5, about 54 dB down) that every filter here is made of, as in SciPy's <c>resample_poly</c>.</summary>
internal static class Kaiser
{
    private const double Beta = 5;

    /// <summary>Low-pass taps with a gain of exactly 1 at 0 Hz.</summary>
    /// <param name="count">The number of taps.</param>
    /// <param name="centre">The place among them, perhaps fractional, of the output sample.</param>
    /// <param name="halfWidth">The window's reach either side, in samples.</param>
    /// <param name="cutoff">The half-amplitude frequency, in cycles a sample.</param>
    public static double[] LowPass(int count, double centre, double halfWidth, double cutoff)
    {
        var taps = new double[count];
        for (int i = 0; i < count; i++)
        {
            double t = i - centre,
                edge = t / halfWidth,
                angle = 2 * Math.PI * cutoff * t;
            if (Math.Abs(edge) <= 1)
                taps[i] = (angle == 0 ? 1 : Math.Sin(angle) / angle) * BesselI0(Beta * Math.Sqrt(1 - edge * edge));
        }
        double sum = taps.Sum();
        return Array.ConvertAll(taps, tap => tap / sum);
    }

    private static double BesselI0(double x)
    {
        double sum = 1,
            term = 1;
        for (int k = 1; k < 20; k++)
            sum += term *= x * x / (4 * k * k);
        return sum;
    }
}
