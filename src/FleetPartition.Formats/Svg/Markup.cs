using System.Xml.Linq;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Svg;

/// <summary>Short ways to make SVG elements. Styles are attributes, which every renderer and sanitiser keeps.</summary>
internal static class Markup
{
    public const string Ink = "#2b3440";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Tag(string name, params (string Name, object Value)[] attributes) =>
        new(
            Namespace + name,
            attributes.Select(attribute => new XAttribute(
                attribute.Name,
                attribute.Value is double number ? Math.Round(number, 2) : attribute.Value
            ))
        );

    public static XElement Holding(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    public static XElement Title(string text) => Tag("title").Holding(XmlOutput.Legal(text));

    public static XElement Text(double x, double y, string text, params (string Name, object Value)[] attributes) =>
        Tag("text", [("x", x), ("y", y), .. attributes]).Holding(XmlOutput.Legal(text));

    /// <summary>
    /// A guess for a sans-serif face, in ems: CJK and emoji are about twice as wide as Latin letters.
    /// </summary>
    public static double TextWidth(string text) => text.EnumerateRunes().Sum(rune => rune.Value < 0x2E80 ? 0.6 : 1.05);

    public static string Percent(double share) => share < 0.001 ? $"{100 * share:G2}%" : $"{100 * share:0.#}%";
}
