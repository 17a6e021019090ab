using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace FleetPartition.Formats.Reading;

/// <summary>
/// An XML element, known by its local name: files in the wild get their namespaces wrong too often to trust them.
/// </summary>
internal sealed class Element(string name, int line, Element? parent)
{
    private List<(string Name, string Value)>? attributes;
    private string firstText = "";
    private StringBuilder? allText;

    public string Name { get; } = name;

    public int Line { get; } = line;

    public Element? Parent { get; } = parent;

    public List<Element> Children { get; } = [];

    /// <summary>It is put together once, since it may be long and readers ask for it more than once.</summary>
    public string Text => field ??= (allText?.ToString() ?? firstText).Trim();

    public void AddText(string more)
    {
        if (firstText == "")
        {
            firstText = more;
            return;
        }

        allText ??= new(firstText);
        allText.Append(more);
    }

    public void AddAttribute(string name, string value)
    {
        attributes ??= [];
        attributes.Add((name, value));
    }

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public string? Attribute(string name) =>
        attributes?.Find(attribute => attribute.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>The attribute of this element, or of the nearest one round it.</summary>
    public string? Inherited(string name) => Attribute(name) ?? Parent?.Inherited(name);

    public Element? Child(string name) => Children.Find(child => child.Is(name));

    /// <summary>The outermost elements that pass a test, in document order, starting with this one.</summary>
    public IEnumerable<Element> Find(Func<Element, bool> test) =>
        test(this) ? [this] : Children.SelectMany(child => child.Find(test));

    public IEnumerable<Element> Find(string name) => Find(element => element.Is(name));
}

/// <summary>Parses XML with no DTD and no entity of any kind but the five built in.</summary>
internal static partial class XmlInput
{
    private const int DeclarationBytes = 200;

    /// <summary>They are searched one by one. A WFS answer declares up to a few hundred namespaces.</summary>
    private const int MostAttributes = 1_000;

    /// <summary>Holds a file that a library will read to the same limits.</summary>
    public static void Check(NamedFile file, ReadRequest request) => Parse(file, request);

    public static Element Parse(NamedFile file, ReadRequest request)
    {
        using var reader = new XmlTextReader(OpenText(file))
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            EntityHandling = EntityHandling.ExpandEntities,
            Namespaces = false,
            WhitespaceHandling = WhitespaceHandling.None,
        };
        try
        {
            return Build(file, reader, Limits.XmlNodes(request.MaxVertices), request.Cancellation);
        }
        catch (XmlException error)
        {
            throw file.Malformed($"it is not valid XML. {Refusal.Printable(error.Message)}");
        }
    }

    /// <summary>
    /// An editor that saves in Unicode leaves the declaration as it was, so it counts only for bytes that are not
    /// Unicode.
    /// </summary>
    public static Encoding? DeclaredCodePage(NamedFile file)
    {
        var declaration = Encoding.ASCII.GetString(
            file.Content.Span[..Math.Min(file.Content.Length, DeclarationBytes)]
        );
        return file.IsInCodePage() && DeclaredEncoding().Match(declaration) is { Success: true } match
            ? TextDecoder.CodePage(match.Groups[1].Value)
            : null;
    }

    private static Element Build(NamedFile file, XmlTextReader reader, long mostNodes, CancellationToken cancellation)
    {
        var top = new Element("", 0, null);
        var open = top;
        var nodes = 0;
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open.AddText(reader.Value);
            else if (reader.NodeType == XmlNodeType.EndElement)
                open = open.Parent!;
            if (reader.NodeType != XmlNodeType.Element)
                continue;

            if (reader.Depth >= Limits.Depth)
                throw file.TooLarge("levels of nesting", Limits.Depth);
            if (reader.AttributeCount > MostAttributes)
                throw file.TooLarge("attributes on one element", MostAttributes);
            nodes += 1 + reader.AttributeCount;
            if (nodes > mostNodes)
                throw file.TooLarge("XML elements and attributes", mostNodes);
            var element = new Element(LocalName(reader), reader.LineNumber, open);
            open.Children.Add(element);
            open = reader.IsEmptyElement ? open : element;
            while (reader.MoveToNextAttribute())
                element.AddAttribute(LocalName(reader), reader.Value);
        }
        return top.Children[0];
    }

    private static string LocalName(XmlTextReader reader) => reader.Name[(reader.Name.IndexOf(':') + 1)..];

    private static StreamReader OpenText(NamedFile file)
    {
        var declared = DeclaredCodePage(file);
        var content = declared is null ? file.Utf8() : file.Content;
        return new((file with { Content = content.TrimStart(" \t\r\n"u8) }).OpenRead(), declared ?? Encoding.UTF8);
    }

    [GeneratedRegex("""encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex DeclaredEncoding();
}
