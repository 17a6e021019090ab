using System.Globalization;
using System.Runtime.CompilerServices;

namespace FleetPartition.Core.Cleaning;

/// <summary>
/// An interpolated string in the invariant culture. Unlike a FormattableString, it may be written in several parts
/// joined by +.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public void AppendLiteral(string value) => text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);

    public override string ToString() => text.ToString();
}
