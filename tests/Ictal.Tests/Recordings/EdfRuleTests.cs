using CsCheck;
using Ictal.Recordings;

namespace Ictal.Tests.Recordings;

public class EdfRuleTests : InTempFolder
{
    private static readonly EdfBytes FourRecords = EdfBytes.Of(Waves.Background(4));

    [Theory]
    [InlineData(false, 7, 1000)]
    [InlineData(true, 7, 1000)]
    [InlineData(false, 150_000, 3)]
    public void Any_span_equals_the_same_slice_of_the_signal(bool bdf, int perRecord, int records)
    {
        float[] Ramp(int length) => [.. Enumerable.Range(0, length * records).Select(i => (float)(i % 3001))];
        TestSignal[] signals = [new("fast", 100, Ramp(100)), new("other", perRecord, Ramp(perRecord))];
        using var recording = Open(new EdfBytes(signals) { Bdf = bdf });
        Gen.Select(Gen.Int[0, 1], Gen.Double[0, 0.99], Gen.Double[0, 1])
            .ForAll(
                span =>
                {
                    float[] all = signals[span.Item1].Values;
                    int first = (int)(span.Item2 * all.Length),
                        count = Math.Max(1, (int)(span.Item3 * (all.Length - first)));
                    Waves.AssertClose(
                        all[first..(first + count)].Select(v => (double)v),
                        recording.Read(recording.Channels[span.Item1], first, count),
                        0.01
                    );
                },
                30
            );
    }

    [Fact]
    public void Offsets_do_not_wrap_at_4_GiB()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Files are not sparse by default on Windows.");
        const long Records = 1_500_000;
        byte[] bytes = (EdfBytes.Of(Waves.Sampled(1, 1000, _ => 123), 1000) with { Bdf = true, DeclaredRecords = Records }).Build();
        using (var file = File.OpenHandle(Write("big.bdf", bytes[..512]), FileMode.Open, FileAccess.Write))
            RandomAccess.Write(file, bytes.AsSpan(512), 512 + (Records - 1) * 3000);
        using var recording = Recording.Open(At("big.bdf"));
        Waves.AssertClose([0, 123], recording.Read(recording.Channels[0], (Records - 1) * 1000 - 1, 2), 0.01);
    }

    [Theory]
    [InlineData("EDF+D", "0 1 2 3", 0)]
    [InlineData("EDF+D", "0.2023 1.2023001 2.2022999 3.2023", 0)]
    [InlineData("EDF+D", "0 1 7 8", 5)]
    [InlineData("EDF+C", "0 1 7 8", 5)]
    [InlineData("EDF+C", "0 0 0 0", 0)]
    public void Gaps_are_decided_by_record_onsets_not_by_the_mark(string mark, string onsets, double gap)
    {
        using var recording = Open(FourRecords with { Reserved = mark, Annotations = [r => $"+{onsets.Split(' ')[r]}||$"] });
        Assert.Equal(gap > 0 ? [new Interval(2, 2 + gap)] : [], recording.Gaps);
        Assert.Equal(4 + gap, recording.Duration);
    }

    [Theory]
    [InlineData("+0||$,+5||$,+2||$,+3||$", "before the one before it ends")]
    [InlineData("+0||$,,+2||$,+3||$", "record 2 has no onset")]
    [InlineData("+0||$,+1||$,+2||$,+999999999||$", "limit is three years")]
    public void A_discontinuous_file_whose_times_cannot_be_trusted_is_refused(string lists, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => Open(FourRecords with { Reserved = "EDF+D", Annotations = [r => lists.Split(',')[r]] }))
                .Message
        );

    [Fact]
    public void Every_annotation_signal_is_read_and_only_the_first_keeps_time()
    {
        using var recording = Open(
            FourRecords with
            {
                Reserved = "EDF+C",
                Annotations = [r => $"+{r}.5||$" + (r == 0 ? "+3~1.5|b|c|$" : ""), r => r == 2 ? "+1|a|$" : ""],
            }
        );
        Assert.Equal([new(0.5, null, "a"), new(2.5, 1.5, "b"), new(2.5, 1.5, "c")], recording.Annotations);
        Assert.Equal(new DateTime(2024, 3, 1, 23, 58, 0, 500), recording.Start);
    }

    [Fact]
    public void A_missing_NUL_after_the_record_onset_and_Latin1_text_are_recovered()
    {
        using var recording = Open(
            FourRecords with
            {
                Reserved = "EDF+C",
                Annotations = [r => $"+{r}||" + (r == 1 ? "+1.25|caf\u00E9|$" : "$")],
            }
        );
        Assert.Equal([new(1.25, null, "café")], recording.Annotations);
        Assert.Contains("Latin-1", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("01.03.24 9:05: 7", "", "2024-03-01 09:05:07", true)]
    [InlineData("31.12.8519.00.00", "", "1985-12-31 19:00:00", false)]
    [InlineData("02.01.yy19.00.00", "Startdate 02-JAN-2091 X X X", "2091-01-02 19:00:00", false)]
    [InlineData("00.00.0000.00.00", "", "", true)]
    [InlineData("01.01.8500.00.00", "Startdate X X X X", "", false)]
    public void The_start_is_read_tolerantly_and_never_invented(string start, string field, string expected, bool warns)
    {
        using var recording = Open(FourRecords with { Start = start, RecordingField = field });
        Assert.Equal(expected, Invariant($"{recording.Start:yyyy-MM-dd HH:mm:ss}"));
        Assert.Equal(warns, recording.Warnings.Count > 0);
    }

    [Fact]
    public void A_one_byte_micro_sign_and_a_decimal_comma_are_understood()
    {
        using var recording = Open(new EdfBytes(new TestSignal("EEG", 100, new float[400], "\u00B5V")) { RecordSeconds = "0,5" });
        Assert.Equal(1, Units.Microvolts(recording.Channels[0].Unit));
        Assert.Equal(200, recording.Channels[0].Rate);
    }

    [Theory]
    [InlineData(0, "is empty")]
    [InlineData(100, "cut short")]
    [InlineData(300, "cut short")]
    public void A_file_without_a_whole_header_says_so(int length, string cause) =>
        Run("info", Write("x.edf", FourRecords.Build()[..length])).Failed(1, "x.edf", cause);

    [Fact]
    public void Another_kind_of_file_says_so() =>
        Run("info", Write("x.edf", "%PDF-1.7" + new string('x', 900))).Failed(1, "not an EDF", "%PDF");

    [Fact]
    public void Damaged_bytes_give_a_result_or_a_message_and_never_a_crash()
    {
        byte[] whole = (
            EdfBytes.Of(Waves.Background(8, 100), 100) with
            {
                Reserved = "EDF+D",
                Annotations = [r => $"+{r}||$+{r}~1|sz|$"],
            }
        ).Build();
        var damage = Gen.Select(Gen.OneOf(Gen.Int[168, 256], Gen.Int[448, 704], Gen.Int[968, 990]), Gen.Char["0123456789-+.e \0\x14"]);
        damage
            .Array[1, 4]
            .ForAll(
                edits =>
                {
                    byte[] bytes = [.. whole];
                    foreach (var (at, value) in edits)
                        bytes[at] = (byte)value;
                    string path = Write("x.edf", bytes);
                    Assert.InRange(Run("info", path, "--stats", "--json").Exit, 0, 1);
                    Assert.InRange(Run("detect", path, "--out", At("out")).Exit, 0, 1);
                },
                400
            );
    }

    private Recording Open(EdfBytes edf) => Recording.Open(Write("x.edf", edf.Build()));
}
