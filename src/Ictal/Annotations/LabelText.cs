using System.Text.RegularExpressions;

namespace Ictal.Annotations;

internal enum LabelKind { Other, Background, Seizure, Unsure }

/// <summary>Which label texts mean a seizure.</summary>
internal static partial class LabelText
{
    public static LabelKind Classify(string text)
    {
        string words = Words(text);
        return Background().IsMatch(words) ? LabelKind.Background
            : Unsure().IsMatch(words) ? LabelKind.Unsure
            : Seizure().IsMatch(words) ? (words.Contains('?', StringComparison.Ordinal) ? LabelKind.Unsure : LabelKind.Seizure)
            : LabelKind.Other;
    }

    public static bool MarksEnd(string text) => End().IsMatch(Words(text));

    /// <summary>No warning where nothing was ignored.</summary>
    public static IEnumerable<string> DescribeIgnored(IReadOnlyCollection<string> texts)
    {
        var kinds = texts.CountBy(t => t).OrderByDescending(k => k.Value).ToList();
        if (kinds.Count > 0)
        {
            yield return $"Labels not taken as seizures: {string.Join(", ", kinds.Take(8).Select(k => Invariant($"'{k.Key}' ({k.Value})")))}"
                + (kinds.Count > 8 ? Invariant($" and {kinds.Count - 8} more.") : ".");
        }
    }

    private static string Words(string text) => text.Replace('_', ' ').Replace('-', ' ').Trim().ToLowerInvariant();

    [GeneratedRegex(@"^(bckg|background|(no|non|not) ?(sz|seizures?)|(sz|seizure) free)$")]
    private static partial Regex Background();

    [GeneratedRegex(@"^(unsure|uncertain)\b|^(possible|probable) (sz|seizure)\b|^(sz|seizure) (unsure|uncertain)\b")]
    private static partial Regex Unsure();

    [GeneratedRegex(@"^((start|onset|end) (of )?)?(sz|seiz|seizures?|ictal|swd)(?![a-z])(?! (free|like)\b)")]
    private static partial Regex Seizure();

    [GeneratedRegex(@"\b(ends?|ended|offset|off|stops?)\b")]
    private static partial Regex End();
}
