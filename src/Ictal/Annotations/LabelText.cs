using System.Text.RegularExpressions;

namespace Ictal.Annotations;

internal enum LabelKind
{
    Other,
    Background,
    Seizure,
    Unsure,
}

/// <summary>Which label texts mean a seizure.</summary>
internal static partial class LabelText
{
    /// <summary><c>sz</c>, and TUSZ's typed forms such as <c>fnsz</c>, but for its non-epileptic <c>nesz</c>.</summary>
    private const string SeizureWord = "((?!ne)([a-z]{2})?sz|seiz|seizures?|ictal|swds?|gtcs)";

    private const string EndWord = "(ends?|ended|offset|off|stops?|stopped)";

    public static LabelKind Classify(string text)
    {
        string words = Words(text);
        if (Background().IsMatch(words))
            return LabelKind.Background;
        if (!Seizure().IsMatch(words))
            return Unsure().IsMatch(words) ? LabelKind.Unsure : LabelKind.Other;
        return Doubted().IsMatch(words) ? LabelKind.Unsure
            : SomethingElse().IsMatch(words) ? LabelKind.Other
            : LabelKind.Seizure;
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

    private static string Words(string text) => Separators().Replace(text.ToLowerInvariant(), " ").Trim();

    [GeneratedRegex(@"[^\p{L}0-9?]+")]
    private static partial Regex Separators();

    [GeneratedRegex($"^(bckg|background|(no|non|not|not a) ?{SeizureWord}|{SeizureWord} free)$")]
    private static partial Regex Background();

    [GeneratedRegex(@"^(unsure|uncertain)\b")]
    private static partial Regex Unsure();

    [GeneratedRegex($@"\b{SeizureWord}(?![a-z])")]
    private static partial Regex Seizure();

    [GeneratedRegex(@"\?|\b(unsure|uncertain|unclear|possibl[ey]|probabl[ey]|maybe|suspect(ed)?|questionable|doubtful|unconfirmed)\b")]
    private static partial Regex Doubted();

    // Denied, or only about a seizure. "Non-convulsive" and "non-motor" are kinds of seizure.
    [GeneratedRegex(
        @"\b(no|not|non(?! (convulsive|motor))|false|reject(ed)?|art[ei]facts?|free|like|psychogenic|pre|post|inter|before|after|detect(ion|or)|button|alarm)\b"
    )]
    private static partial Regex SomethingElse();

    [GeneratedRegex($@"\b{SeizureWord}( ?[0-9]+)? {EndWord}\b|^{EndWord}\b")]
    private static partial Regex End();
}
