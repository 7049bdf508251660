using Ictal.Signals;

namespace Ictal.Tests.Signals;

[Trait("Category", "Vector")]
public class QualityTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(173)]
    [InlineData(1000)]
    public void Seconds_are_judged_at_any_rate(int rate)
    {
        Quality Judge(double from, double to, Func<double, double> change) =>
            SignalQuality.Inspect(Waves.Background(1, rate).Change(from, to, (_, x) => change(x), rate), 0.1f);
        Assert.Equal(Quality.Usable, Judge(0, 1, x => x));
        Assert.Equal(Quality.Usable, Judge(0, 1, x => Math.Min(x, 50)));
        Assert.Equal(Quality.Flat, Judge(0, 1, x => 7 + 0.1 * Math.Sign(x)));
        Assert.Equal(Quality.Clipped, Judge(0, 1, x => Math.Clamp(10 * x, -100, 100)));
        Assert.Equal(Quality.Dropout, Judge(0.3, 0.58, _ => 1));
        Assert.Equal(Quality.Dropout, Judge(0.3, 0.36, _ => -40_000));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(100, 1)]
    [InlineData(100, 2)]
    [InlineData(511, 1)]
    public void A_glitch_is_mended_and_its_neighbours_are_untouched(int at, int length)
    {
        float[] clean = Waves.Background(1, 512),
            x = [.. clean];
        x.AsSpan(at, length).Fill(-40_000);
        Assert.Equal(Quality.Usable, SignalQuality.Inspect(x, 0.1f));
        Assert.All(x.Index(), s => Assert.Equal(clean[s.Index], s.Item, s.Index >= at && s.Index < at + length ? 60f : 0f));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    public void Real_spikes_are_not_glitches(int rate)
    {
        float[] spikes = Waves.Background(1, rate).WithSpikes(0, 1, height: 3000, rate: rate),
            x = [.. spikes];
        Assert.Equal(Quality.Usable, SignalQuality.Inspect(x, 0.1f));
        Assert.Equal(spikes, x);
    }
}
