using Ictal.Learning.Data;
using Ictal.Learning.Evaluation;
using Ictal.Learning.Training;
using Ictal.Models;
using Ictal.Scoring;

namespace Ictal.Tests.Learning;

public class MetricTests
{
    [Fact]
    public void Window_metrics_and_the_best_F1_agree_with_scikit_learn()
    {
        var scored = Noisy("a", separation: 1);
        var known = scored.Truth.Index().Where(t => t.Item != Truth.Unsure).ToList();
        double[] expected = Outside.Evaluate<double[]>(
            "import sklearn.metrics as m",
            "(lambda y, s: [m.roc_auc_score(y, s), *(f(y, s >= 0.5) for f in (m.accuracy_score, m.precision_score, m.recall_score, m.f1_score)),"
                + " m.recall_score(y, s >= 0.5, pos_label=0), max(m.f1_score(y, s >= t) for t in set(s))])(np.array(a['y']), np.array(a['s']))",
            new { y = known.Select(t => (int)t.Item), s = known.Select(t => scored.Scores[t.Index]) }
        );
        var metrics = new Metrics("", [Tested(scored)]);
        var scores = new ScoreDistribution([scored]);
        double?[] actual =
        [
            metrics.Auc,
            metrics.Accuracy,
            metrics.Precision,
            metrics.Recall,
            metrics.F1,
            metrics.Specificity,
            scores.At(scores.BestF1Threshold()).F1,
        ];
        Assert.Equal(expected, actual.Select(v => v!.Value), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Intervals_reflect_how_subjects_differ_not_how_many_seconds_there_are()
    {
        var alike = new EvaluationResult("", [.. "abcd".Select(s => Tested(Noisy($"{s}", 1)))], 0)
        {
            Split = null,
            Thresholds = [],
            Settings = Recipe.All[0].Settings,
        };
        Assert.Equal(alike.Auc!.Value, alike.Intervals["auc"]!.Low, 0.002);
        Assert.Equal(alike.Intervals["auc"]!.Low, alike.Intervals["auc"]!.High, 9);

        var unlike = SubjectBootstrap.Intervals([Tested(Noisy("a", 0)), Tested(Noisy("b", 9))], 0)["auc"]!;
        Assert.Equal(0.5, unlike.Low, 0.06);
        Assert.Equal(1, unlike.High, 0.001);
        Assert.Empty(SubjectBootstrap.Intervals([Tested(Noisy("a", 1))], 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(1000)]
    public void A_requested_false_alarm_rate_is_met_but_not_by_far(double perDay)
    {
        var recipe = Recipe.Named("features").With("min-duration", "0").With("false-alarms-per-day", Invariant($"{perDay}"));
        var picker = new ThresholdPicker(recipe, [Noisy("a", 2)]);
        Assert.InRange(picker.EventsAt(picker.Threshold).FalseAlarmsPerDay!.Value, perDay / 3, perDay);
        Assert.True(picker.EventsAt(picker.Threshold).Hits > 0);
    }

    [Fact]
    public void A_requested_specificity_is_met_in_the_hardest_data_set()
    {
        var easy = new ScoredExcerpt(new(new(new("y.edf", "easy", ""), new([], 9000)), 0, 9000), new float[9000]);
        var picker = new ThresholdPicker(Recipe.Named("features").With("specificity", "0.95"), [Noisy("a", 2), easy]);
        Assert.InRange(new ScoreDistribution([Noisy("a", 2)]).At(picker.Threshold).Specificity!.Value, 0.95, 0.96);
    }

    [Fact]
    public void Unusable_background_is_left_out_and_an_unusable_seizure_is_missed()
    {
        var excerpt = new Excerpt(new(new("x.edf", "", ""), new([new(10, 20)], 100)), 0, 100);
        var tested = Tested(
            new(
                excerpt,
                [
                    .. Enumerable
                        .Range(0, 100)
                        .Select(s =>
                            s < 60 ? float.NaN
                            : s < 70 ? 1
                            : 0
                        ),
                ]
            )
        );
        Assert.Equal(new(0, 10, 10, 30), tested.Seconds);
        Assert.Equal(new(0, 1, 1, 50), tested.Events.Score);
    }

    private static TestedExcerpt Tested(ScoredExcerpt scored) => new(scored, new(0.5, 0, 0), ScoringMethod.Ovlp);

    /// <summary>Scores are rounded, so that there are ties.</summary>
    private static ScoredExcerpt Noisy(string subject, double separation)
    {
        var random = new Random(4);
        var excerpt = new Excerpt(
            new(new("x.edf", "", "") { Subject = subject }, new([new(100, 200), new(900, 1100)], 5000, [new(3000, 3500)])),
            0,
            5000
        );
        return new(
            excerpt,
            [
                .. excerpt
                    .TruthBySecond()
                    .Select(t =>
                        (float)Math.Round(1 / (1 + Math.Exp(1 - Waves.Gaussian(random) - (t == Truth.Background ? 0 : separation))), 2)
                    ),
            ]
        );
    }
}
