using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Geodesy;

/// <summary>One <c>KEYWORD[…]</c> of a coordinate system in WKT.</summary>
internal sealed class WktNode(string keyword)
{
    public string Keyword => keyword;

    /// <summary>Its texts, words and numbers, in order.</summary>
    public List<string> Values { get; } = [];

    public List<WktNode> Children { get; } = [];

    public string Name => Values.FirstOrDefault("");

    /// <summary>The outermost node, or null if the text is not WKT.</summary>
    public static WktNode? Parse(string text)
    {
        var top = new WktNode("");
        var open = new Stack<WktNode>([top]);
        var start = 0;
        var quoted = false;
        for (var at = 0; at < text.Length; at++)
        {
            quoted ^= text[at] == '"';
            if (quoted || text[at] is not ('[' or ']' or ','))
                continue;
            var token = text[start..at].Trim();
            start = at + 1;
            if (text[at] == '[')
            {
                var child = new WktNode(token.ToUpperInvariant());
                open.Peek().Children.Add(child);
                open.Push(child);
            }
            else if (token != "")
            {
                open.Peek().Values.Add(token.Trim('"'));
            }
            if (text[at] == ']')
                open.Pop();
            if (open.Count is 0 or > Limits.Depth)
                return null;
        }
        return open.Count == 1 ? top.Children.FirstOrDefault() : null;
    }

    public double? Number(int index) => index < Values.Count ? Numbers.Parse(Values[index]) : null;

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>The first node with one of the keywords, at any depth, starting with this one.</summary>
    public WktNode? Find(params string[] keywords) =>
        keywords.Contains(Keyword)
            ? this
            : Children.Select(child => child.Find(keywords)).FirstOrDefault(found => found is not null);
}
