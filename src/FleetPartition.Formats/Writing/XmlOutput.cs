using System.Text;
using System.Xml;
using System.Xml.Linq;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Writing;

internal static class XmlOutput
{
    public static ReadOnlyMemory<byte> ToBytes(this XElement root)
    {
        var bytes = new MemoryStream();
        using (
            var writer = XmlWriter.Create(
                bytes,
                new()
                {
                    Indent = true,
                    NewLineChars = "\n",
                    Encoding = new UTF8Encoding(false),
                }
            )
        )
            root.Save(writer);
        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();
    }

    /// <summary>The user's text, less the characters that XML cannot carry even when escaped.</summary>
    public static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)
        );

    /// <summary>The content of a <c>coordinates</c> element.</summary>
    public static string Tuples(IEnumerable<Position> points) =>
        string.Join(' ', points.Select(point => $"{point.X.Exact()},{point.Y.Exact()}"));
}
