using Ictal.Scoring;

namespace Ictal.Learning.Evaluation;

/// <summary>Seconds by truth and verdict.</summary>
internal readonly record struct Confusion(double TruePositives, double FalseNegatives, double FalsePositives, double TrueNegatives)
{
    public double? Accuracy => Score.Ratio(TruePositives + TrueNegatives, TruePositives + TrueNegatives + FalsePositives + FalseNegatives);

    public double? Precision => Score.Ratio(TruePositives, TruePositives + FalsePositives);

    public double? Recall => Score.Ratio(TruePositives, TruePositives + FalseNegatives);

    public double? Specificity => Score.Ratio(TrueNegatives, TrueNegatives + FalsePositives);

    public double? F1 => Score.Ratio(2 * TruePositives, 2 * TruePositives + FalsePositives + FalseNegatives);

    public static Confusion Sum(IEnumerable<Confusion> parts) =>
        parts.Aggregate(default(Confusion), (a, b) =>
            new(
                a.TruePositives + b.TruePositives,
                a.FalseNegatives + b.FalseNegatives,
                a.FalsePositives + b.FalsePositives,
                a.TrueNegatives + b.TrueNegatives
            )
        );
}
