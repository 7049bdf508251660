using Ictal.Features;
using Ictal.Signals;

namespace Ictal.Tests.Signals;

[Trait("Category", "Vector")]
public class SciPyTests
{
    private const string SciPy = "import scipy.signal as s, scipy.stats as st";

    [Theory]
    [InlineData(256, 1, 2)]
    [InlineData(512, 1, 4)]
    [InlineData(1024, 1, 8)]
    [InlineData(250, 64, 125)]
    [InlineData(1000, 16, 125)]
    [InlineData(100, 32, 25)]
    [InlineData(100 / 1.08, 864, 625)]
    [InlineData(173.61, 12800, 17361)]
    public void Resampling_agrees_with_resample_poly(double rate, int up, int down)
    {
        float[] x = Waves.Background(20, rate);
        double[] expected = Outside.Evaluate<double[]>(
            SciPy,
            "s.resample_poly(np.array(a['x']), a['up'], a['down'])",
            new
            {
                x,
                up,
                down,
            }
        );
        var resampler = new Resampler(rate, 128);
        var actual = new float[expected.Length];
        resampler.Apply([.. new float[resampler.Reach], .. x, .. new float[resampler.Reach]], -resampler.Reach, actual, 0);
        // SciPy's phases differ in gain by up to a thousandth; the signal peaks near 100.
        Waves.AssertClose(expected, actual, 0.15);
    }

    [Fact]
    public void A_rate_with_no_small_fraction_keeps_time_after_a_month()
    {
        const double Rate = 4097 / 23.59887,
            Month = 30 * 86400;
        long firstInput = (long)((Month - 1) * Rate);
        float[] x = Waves.Sampled(4, Rate, t => double.SinPi(2 * 10 * (t + firstInput / Rate)));
        var actual = new float[128];
        new Resampler(Rate, 128).Apply(x, firstInput, actual, (long)Month * 128);
        Waves.AssertClose(Waves.Sampled(1, 128, t => double.SinPi(2 * 10 * t)).Select(v => (double)v), actual, 0.02);
    }

    [Theory]
    [InlineData(128, 0.7, 45.0, null, "lp(45) - lp(0.7)")]
    [InlineData(128, 13, null, null, "s.unit_impulse(257, 'mid') - lp(13)")]
    [InlineData(256, 1, 110.0, 50.0, "lp(110) - lp(102) + lp(98) - lp(52) + lp(48) - lp(1)")]
    public void Filtering_agrees_with_firwin(int rate, double low, double? high, double? mains, string taps)
    {
        float[] x = Waves.Background(7.1, rate);
        double[] expected = Outside.Evaluate<double[]>(
            SciPy,
            $"(lambda lp: np.convolve(a, {taps}, 'valid'))(lambda f: s.firwin({2 * rate + 1}, f, window=('kaiser', 5), fs={rate}))",
            x
        );
        var actual = new float[expected.Length];
        new FirFilter(rate, rate, low, high, mains).Apply(x, actual);
        Waves.AssertClose(expected, actual, 1e-3);
    }

    [Theory]
    [InlineData(60, 0)]
    [InlineData(120, 0)]
    [InlineData(0, 0)]
    [InlineData(55, 1)]
    [InlineData(10, 1)]
    public void The_notch_removes_mains_and_harmonics_and_shifts_nothing_else(double frequency, double gain)
    {
        float[] x = Waves.Sampled(4, 512, t => double.CosPi(2 * frequency * t));
        var actual = new float[1024];
        new FirFilter(512, 512, 1, 200, 60).Apply(x, actual);
        Waves.AssertClose(x[512..^512].Select(v => gain * v), actual, 0.003);
    }

    [Theory]
    [InlineData("signal-power", "np.log(np.mean(w**2))")]
    [InlineData("signal-kurtosis", "np.log(np.mean(w**4) / np.mean(w**2)**2)")]
    [InlineData("signal-skew", "abs(np.mean(w**3)) / np.mean(w**2)**1.5")]
    [InlineData("signal-quietest-part", "np.log((w**2).reshape(8, -1).mean(1).min())")]
    [InlineData("slope-magnitude", "np.log(abs(np.r_[np.diff(w), w[-1] - w[-2]]).mean())")]
    [InlineData("power-4-8", "np.log(p[16:32].sum())")]
    [InlineData("share-8-45", "np.log(p[32:180].sum() / p[2:112].sum())")]
    [InlineData("peak", "np.log((4 + p[4:112].argmax()) / 4)")]
    [InlineData("flatness", "np.log(st.gmean(p[4:112] + 1e-7 * p[2:112].sum()) / p[4:112].mean())")]
    [InlineData("signal-late-rhythm", "(lambda c: np.sqrt(np.mean((c[16:65] / c[0])**2)))(np.fft.irfft(np.r_[0, p[1:128], 0]))")]
    public void Window_features_agree_with_NumPy(string name, string formula)
    {
        float[] x = Waves.Background(25, 128).WithSpikes(8, 16, rate: 128);
        double[] expected = Outside.Evaluate<double[]>(
            SciPy,
            $"[(lambda p: {formula})(abs(np.fft.rfft(w * s.windows.cosine(512)**2))**2 / 512) for w in [np.array(a[t * 128 + 64:][:512]) for t in range(21)]]",
            x
        );
        var features = new WindowFeatures(128, 4, [1, 4, 8, 45]);
        int pitch = ContextFeatures.Pitch(21);
        var table = new float[features.Names.Count * pitch];
        features.Write(new(x, [.. Enumerable.Repeat(true, 25)]), table);
        Waves.AssertClose(expected, table.Skip(features.Names.ToList().IndexOf(name) * pitch).Take(21), 0.003);
    }
}
