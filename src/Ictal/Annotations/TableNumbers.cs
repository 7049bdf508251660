using System.Globalization;
using System.Text.RegularExpressions;

namespace Ictal.Annotations;

/// <summary>Reads a table's numbers, with the decimal mark settled once from all of them.</summary>
internal sealed partial class TableNumbers
{
    private readonly TextTable _table;
    private readonly char? _decimalMark;

    public TableNumbers(TextTable table, params int?[] columns)
    {
        _table = table;
        string[] cells = [.. table.Rows.SelectMany(row => columns.Select(c => row[c])).OfType<string>().Select(Plain)];
        bool Shows(char mark) =>
            cells.Any(c => c.LastIndexOfAny(['.', ',']) is >= 0 and var last && c[last] == mark && !OnlyThousands().IsMatch(c));
        bool hasCommas = cells.Any(c => c.Contains(',', StringComparison.Ordinal));
        _decimalMark =
            Shows('.') || !hasCommas ? '.'
            : Shows(',') ? ','
            : null;
    }

    /// <summary>Null where the cell is missing.</summary>
    public double? Read(TextTable.Row row, int? column, string name)
    {
        if (row[column] is not { } cell)
            return null;
        string text = Plain(cell);
        if (_decimalMark is null && text.Contains(',', StringComparison.Ordinal))
            throw _table.Fault(row, $"the comma in {name} '{cell}' could mark decimals or thousands. Write it with a decimal point.");
        if (_decimalMark == ',')
        {
            text = string.Concat(
                text.Select(c =>
                    c switch
                    {
                        ',' => '.',
                        '.' => ',',
                        _ => c,
                    }
                )
            );
        }

        if (Grouped().IsMatch(text))
            text = text.Replace(",", "", StringComparison.Ordinal);
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw _table.Fault(row, $"{name} is '{cell}'. It must be a number such as 12.5, with one decimal mark throughout the file.");
    }

    private static string Plain(string cell) => SpacedThousands().Replace(cell.Replace('−', '-'), "");

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}([.,]\d{3})$|^[+-]?[1-9]\d{0,2}((\.\d{3}){2,}|(,\d{3}){2,})$")]
    private static partial Regex OnlyThousands();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=\d)[\s'’](?=\d{3}(\D|$))")]
    private static partial Regex SpacedThousands();
}
