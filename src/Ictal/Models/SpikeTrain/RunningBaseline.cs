namespace Ictal.Models;

/// <summary>
/// Tracks the 60th percentile of a level by small steps of fixed size, so that no outlier moves it more than any other second does.
/// It sits a little above the median because sleep, the louder state, takes about half of a rodent's day.
/// </summary>
internal sealed class RunningBaseline(double driftMinutes)
{
    private const double Up = 1, Down = 2.0 / 3;

    /// <summary>Below this share of the baseline is post-ictal suppression or a loose lead, which is followed ten times more slowly.</summary>
    private const double QuietShare = 0.25;

    private readonly double _settledStep = Math.Log(2) / (60 * driftMinutes);
    private double _level;
    private long _seconds;

    public bool HasStarted => _level > 0;

    public float Level => (float)_level;

    public void Start(float level) => _level = level;

    public void Follow(float height, bool isRaised)
    {
        // Large steps at first, shrinking as evidence builds up.
        double settling = 0.6 / (10 + _seconds++);
        double step = isRaised ? _settledStep : Math.Max(settling, height < QuietShare * _level ? _settledStep / 10 : _settledStep);
        _level *= 1 + (height > _level ? Up : -Down) * step;
    }
}
