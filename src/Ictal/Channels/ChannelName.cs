using System.Text.RegularExpressions;

namespace Ictal.Channels;

/// <summary>A label in one spelling: upper case, modern electrode names, no <c>EEG</c> prefix and no generic reference.</summary>
/// <param name="Electrode">The first part, which need not be a scalp electrode.</param>
/// <param name="Reference">What it was measured against; empty for the recording's common reference.</param>
internal readonly partial record struct ChannelName(string Electrode, string Reference)
{
    public static ChannelName Parse(string label)
    {
        string text = Decoration().Replace(label.ToUpperInvariant().Replace('(', ' ').Replace(')', ' ').Trim(), "");
        text = LoosePair().Replace(text, "$1-$2");
        string[] parts = text.Split(['-', ':', '–'], 2, StringSplitOptions.TrimEntries);
        return new(Modern(parts[0]), parts.Length == 2 ? Modern(parts[1]) : "");
    }

    public override string ToString() => Reference.Length == 0 ? Electrode : $"{Electrode}-{Reference}";

    private static string Modern(string name) =>
        name.TrimEnd('.') switch
        {
            "T3" => "T7",
            "T4" => "T8",
            "T5" => "P7",
            "T6" => "P8",
            "01" => "O1",
            "02" => "O2",
            var other => other,
        };

    // The last part is the counter that MNE puts on a repeated bipolar label.
    [GeneratedRegex(
        @"^(EEG|POL)[ _:-]+(?=\w)|^EEG(?=[A-Z]+[0-9Z]\b)|(?<=\w)\.*[ _:-]+(REF|AVG|AVE|AVR?|AR|CAR|LE|CS2)$|(?<=\w-[A-Z]+[0-9Z])-[0-9]$"
    )]
    private static partial Regex Decoration();

    [GeneratedRegex($"^({Electrodes.TenTenPattern})[ _/]+([AM][12]|{Electrodes.TenTenPattern})$")]
    private static partial Regex LoosePair();
}
