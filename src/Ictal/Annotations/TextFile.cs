using System.Text;
using System.Text.Unicode;

namespace Ictal.Annotations;

/// <summary>Decodes a text file however it was saved.</summary>
internal static class TextFile
{
    private const int MaxBytes = 256 << 20;

    public static string Read(string path)
    {
        if (!File.Exists(path))
            throw new InputException(path, Directory.Exists(path) ? "is a folder; name a file in it." : "no such file.");
        if (new FileInfo(path).Length > MaxBytes)
            throw new InputException(path, "is over the limit of 256 MiB for a table. Is it a label file?");
        byte[] bytes = File.ReadAllBytes(path);
        using var reader = new StreamReader(new MemoryStream(bytes), GuessEncoding(bytes), detectEncodingFromByteOrderMarks: true);
        // Old DOS editors end a file with Ctrl-Z.
        string text = reader.ReadToEnd().TrimEnd('\x1A').Replace("\uFEFF", "", StringComparison.Ordinal);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException(path, "is not a text table. Save it as tab-separated text.")
            : string.Create(text.Length, text, ToPlainWidth);
    }

    /// <summary>East Asian keyboards type full-width twins of ASCII.</summary>
    private static void ToPlainWidth(Span<char> plain, string text)
    {
        for (int i = 0; i < text.Length; i++)
            plain[i] = text[i] is >= '\uFF01' and <= '\uFF5E' ? (char)(text[i] - 0xFEE0) : text[i];
    }

    /// <summary>For files with no byte-order mark. Times and label words are ASCII, so any legacy code page may pass as Latin-1.</summary>
    private static Encoding GuessEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
}
