namespace Ictal.Tests.Support;

/// <summary>Test signals, made apart from the product's simulator.</summary>
internal static class Waves
{
    /// <summary>Red noise of about 30 uV.</summary>
    public static float[] Background(double seconds, double rate = 256, int seed = 1)
    {
        var random = new Random(seed);
        double keep = Math.Exp(-2 * Math.PI * 5 / rate),
            drive = 30 * Math.Sqrt(1 - keep * keep),
            value = 0;
        return Sampled(seconds, rate, _ => value = keep * value + drive * Gaussian(random));
    }

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    public static float[] Sampled(double seconds, double rate, Func<double, double> at) =>
        [.. Enumerable.Range(0, (int)Math.Round(seconds * rate)).Select(i => (float)at(i / rate))];

    public static float[] Change(
        this float[] samples,
        double from,
        double to,
        Func<double, double, double> fromTimeAndValue,
        double rate = 256
    )
    {
        for (int i = (int)(from * rate); i < Math.Min(samples.Length, to * rate); i++)
            samples[i] = (float)fromTimeAndValue(i / rate, samples[i]);
        return samples;
    }

    public static float[] WithSpikes(
        this float[] samples,
        double from,
        double to,
        double perSecond = 6,
        double height = 400,
        double rate = 256
    ) => samples.Change(from, to, (t, x) => x - height * Math.Exp(-Math.Pow((t * perSecond % 1 - 0.5) / perSecond / 0.012, 2)), rate);

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<float> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.InRange(expected.Zip(actual, (e, a) => Math.Abs(e - a)).Max(), 0, tolerance);
    }
}
