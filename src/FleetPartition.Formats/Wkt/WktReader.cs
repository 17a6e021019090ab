using System.Text.RegularExpressions;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Wkt;

/// <summary>Reads one or more geometries in WKT, with PostGIS's SRID prefix or without.</summary>
/// <remarks>NetTopologySuite's reader bounds neither nesting nor size, and cannot name the line of a fault.</remarks>
internal sealed partial class WktReader(MapContents map, Feature feature, string text, int firstLine)
{
    private int at;

    public static bool Recognises(string text) => Start().IsMatch(text);

    public static void Read(MapContents map)
    {
        var feature = new Feature("the geometry", Feature.NoAttributes());
        ReadInto(map, feature, map.File.Text(), firstLine: 1);
        map.Frame = map.Crs is null ? Frame.Planar : null;
        map.HasNoDefaultFrame = true;
        if (feature.HasGeometry)
            map.Add(feature);
    }

    public static void ReadInto(MapContents map, Feature feature, string text, int firstLine) =>
        new WktReader(map, feature, text, firstLine).ReadAll();

    [GeneratedRegex(
        @"^(SRID\s*=|(MULTI)?(POLYGON|POINT|LINESTRING)[\sZM]*(\(|EMPTY)|GEOMETRYCOLLECTION|CURVEPOLYGON|MULTISURFACE)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Start();

    private void ReadAll()
    {
        while (Peek() is not null)
        {
            // Tables and scripts quote geometries and put separators between them.
            if (!(Skip('"') || Skip('\'') || Skip(',') || Skip(';')))
                ReadGeometry(depth: 0);
        }
    }

    private void ReadGeometry(int depth)
    {
        if (depth == Limits.Depth)
            throw map.File.TooLarge("levels of nesting", Limits.Depth);
        var word = Word();
        if (word == "SRID")
        {
            Expect('=');
            var srid = Number();
            if (srid != 0)
                map.NameCrs($"EPSG:{srid.Exact()}");
            Expect(';');
            word = Word();
        }

        var type = word.TrimEnd('Z', 'M');
        if (
            type
            is not (
                "POINT"
                or "MULTIPOINT"
                or "LINESTRING"
                or "LINEARRING"
                or "MULTILINESTRING"
                or "POLYGON"
                or "MULTIPOLYGON"
                or "GEOMETRYCOLLECTION"
            )
        )
            throw word == ""
                ? Unexpected("a geometry")
                : Fault(
                    $"{Refusal.Quote(word)} is not a geometry with straight edges, such as POLYGON or MULTIPOLYGON."
                );
        if (Peek() is 'Z' or 'M' or 'z' or 'm')
            Word();
        ReadBody(type, depth);
    }

    private void ReadBody(string type, int depth)
    {
        switch (type)
        {
            case "POINT":
                feature.Points.AddRange(Line());
                break;
            case "MULTIPOINT":
                ForEachItem(() => feature.Points.AddRange(Peek() == '(' ? Line() : [Point()]));
                break;
            case "LINESTRING" or "LINEARRING":
                feature.Lines.Add(Line());
                break;
            case "POLYGON":
                var rings = new List<List<Position>>();
                ForEachItem(() => rings.Add(Line()));
                if (rings.Count > 0)
                    feature.Polygons.Add(Rings.ToShape(rings));
                break;
            case "GEOMETRYCOLLECTION":
                ForEachItem(() => ReadGeometry(depth + 1));
                break;
            default:
                ForEachItem(() => ReadBody(type["MULTI".Length..], depth));
                break;
        }
    }

    private void ForEachItem(Action read)
    {
        map.CountVertices(1);
        if (Peek() is 'E' or 'e' && Word() == "EMPTY")
            return;
        Expect('(');
        do read();
        while (Skip(','));
        Expect(')');
    }

    private List<Position> Line()
    {
        var points = new List<Position>();
        var dimension = 0;
        ForEachItem(() =>
        {
            points.Add(Point(out var count));

            // A lost comma or a decimal comma would otherwise pass for heights.
            if (points.Count > 1 && count != dimension)
                throw Fault(
                    $"a point has {count} numbers where the one before has {dimension}. "
                        + $"Put a comma between points, and use decimal points."
                );
            dimension = count;
        });
        return points;
    }

    private Position Point() => Point(out _);

    private Position Point(out int count)
    {
        map.CountVertices(1);
        var point = new Position(Number(), Number());
        for (count = 2; count < 4 && Peek() is not (',' or ')'); count++)
            Number();
        return point;
    }

    private double Number()
    {
        var token = Take(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '+');
        return Numbers.Parse(token)
            ?? throw (
                token.IsEmpty ? Unexpected("a number") : Fault($"{Refusal.Quote(token.ToString())} is not a number.")
            );
    }

    private string Word() => Take(char.IsAsciiLetter).ToString().ToUpperInvariant();

    private ReadOnlySpan<char> Take(Func<char, bool> belongs)
    {
        Peek();
        var start = at;
        while (at < text.Length && belongs(text[at]))
            at++;
        return text.AsSpan(start, at - start);
    }

    private char? Peek()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        return at < text.Length ? text[at] : null;
    }

    private bool Skip(char sign)
    {
        var found = Peek() == sign;
        at += found ? 1 : 0;
        return found;
    }

    private void Expect(char sign)
    {
        if (!Skip(sign))
            throw Unexpected($"\"{sign}\"");
    }

    private InvalidProblemException Unexpected(string wanted) =>
        Fault(
            $"the WKT has {(Peek() is { } found ? Refusal.Quote(found.ToString()) : "ended")} where {wanted} belongs."
        );

    private InvalidProblemException Fault(string cause) =>
        map.File.Malformed(text.AsSpan(0, at).Count('\n') + firstLine, cause);
}
