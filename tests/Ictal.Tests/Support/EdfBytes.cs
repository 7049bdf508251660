using System.Text;

namespace Ictal.Tests.Support;

internal sealed record TestSignal(string Label, int PerRecord, float[] Values, string Unit = "uV", double Range = 3276.7);

/// <summary>Builds EDF and BDF files byte by byte, faults included, without the product's writer.</summary>
internal sealed record EdfBytes(params TestSignal[] Signals)
{
    private const int AnnotationSamples = 60;

    public bool Bdf { get; init; }

    public string Reserved { get; init; } = "";

    public string Start { get; init; } = "01.03.2423.58.00";

    public string RecordingField { get; init; } = "";

    public string RecordSeconds { get; init; } = "1";

    public long? DeclaredRecords { get; init; }

    /// <summary>One entry an annotation signal, giving a record's text; | stands for 0x14, ~ for 0x15 and $ for NUL.</summary>
    public Func<int, string>[] Annotations { get; init; } = [];

    public static EdfBytes Of(float[] values, int rate = 256, string label = "EEG") => new(new TestSignal(label, rate, values));

    public byte[] Build()
    {
        int width = Bdf ? 3 : 2,
            top = Bdf ? 8388607 : 32767,
            records = Signals[0].Values.Length / Signals[0].PerRecord;
        TestSignal[] all = [.. Signals, .. Annotations.Select(_ => new TestSignal("EDF Annotations", AnnotationSamples, []))];
        var header = new StringBuilder(Bdf ? "\u00FFBIOSEMI" : "0       ");
        void Field(object value, int length) => header.Append(Invariant($"{value}").PadRight(length)[..length]);
        (object, int)[] main =
        [
            ("", 80),
            (RecordingField, 80),
            (Start, 16),
            (256 * (all.Length + 1), 8),
            (Reserved, 44),
            (DeclaredRecords ?? records, 8),
            (RecordSeconds, 8),
            (all.Length, 4),
        ];
        (Func<TestSignal, object>, int)[] columns =
        [
            (s => s.Label, 16),
            (_ => "", 80),
            (s => s.Unit, 8),
            (s => -s.Range, 8),
            (s => s.Range, 8),
            (_ => -top, 8),
            (_ => top, 8),
            (_ => "", 80),
            (s => s.PerRecord, 8),
            (_ => "", 32),
        ];
        foreach (var (value, length) in main.Concat(columns.SelectMany(c => all.Select(s => (c.Item1(s), c.Item2)))))
            Field(value, length);

        List<byte> bytes = [.. Encoding.Latin1.GetBytes(header.ToString())];
        for (int record = 0; record < records; record++)
        {
            foreach (var signal in Signals)
            {
                foreach (float value in signal.Values.AsSpan(record * signal.PerRecord, signal.PerRecord))
                {
                    bytes.AddRange(
                        BitConverter.GetBytes((int)Math.Clamp(Math.Round(value / signal.Range * top), -top, top)).AsSpan(0, width)
                    );
                }
            }
            foreach (var text in Annotations)
            {
                bytes.AddRange(
                    Encoding.Latin1.GetBytes(
                        text(record).Replace('|', '\x14').Replace('~', '\x15').Replace('$', '\0').PadRight(AnnotationSamples * width, '\0')
                    )
                );
            }
        }
        return [.. bytes];
    }
}
