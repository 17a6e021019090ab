using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Tells the lines that outline ground from those that do not.</summary>
internal static class LineShapes
{
    /// <summary>A walked boundary ends within this part of its length from its start.</summary>
    private const double NearlyClosedGap = 0.1;

    private const double WidestGap = 0.5;

    /// <summary>The cosine of 20°. A step within that angle of the rows is part of one.</summary>
    private const double AlongRow = 0.94;

    /// <summary>The part of a back-and-forth path that its rows make up.</summary>
    private const double LeastInRows = 0.6;

    /// <summary>The outline of a U or an E has up to this many long sides that alternate as rows do.</summary>
    private const int MostSides = 6;

    public static bool IsClosed(IReadOnlyList<Position> line) => line.Count >= 4 && line[0] == line[^1];

    public static bool IsNearlyClosed(IReadOnlyList<Position> line, bool inDegrees) =>
        IsClosed(line) || (Gap(line, inDegrees) <= NearlyClosedGap && !GoesBackAndForth(line, inDegrees));

    public static bool CanOutline(IReadOnlyList<Position> line, bool inDegrees) => Fault(line, inDegrees) is null;

    /// <summary>
    /// The lines of a GPS track. A receiver starts a new segment when it loses its fix, and people do for each ring
    /// that
    /// they walk.
    /// </summary>
    public static List<List<Position>> JoinSegments(List<List<Position>> segments)
    {
        List<List<Position>> lines = [];
        List<Position> open = [];
        foreach (var segment in segments)
        {
            if (IsNearlyClosed(segment, inDegrees: true))
                lines.Add(segment);
            else
                open.AddRange(segment);
        }
        return open.Count > 0 ? [open, .. lines] : lines;
    }

    /// <summary>Why a line is no outline, or null if it can be one.</summary>
    public static string? Fault(IReadOnlyList<Position> line, bool inDegrees) =>
        IsClosed(line) ? null
        : Gap(line, inDegrees) > WidestGap ? "is open: the gap between its ends is over half its length"
        : GoesBackAndForth(line, inDegrees) ? "is open, and goes back and forth as the waypoints of a survey do"
        : null;

    /// <summary>Whether a path is rows, each beside the last and driven the other way.</summary>
    public static bool GoesBackAndForth(IReadOnlyList<Position> line, bool inDegrees)
    {
        var path = AlongRows(OnGround(Rings.Open(line), inDegrees));
        var rows = RowsOf(path);
        if (rows.Count < 3 || rows.Sum(row => row.Length) < LeastInRows * Length(path))
            return false;
        var spacings = rows.Zip(rows.Skip(1), (row, next) => next.Offset - row.Offset).ToList();

        // A survey may be flown twice, at right angles, or in two blocks, so most rows in order are enough.
        var inOrder = Math.Abs(spacings.Sum(Math.Sign));
        if (rows.Count > MostSides && inOrder >= 0.75 * spacings.Count && AreEven(spacings))
            return true;

        // An outline's closing edge stays clear of it. That of a survey crosses the rows, or runs along their ends.
        var clearance = spacings.Min(Math.Abs) / 4;
        var side = Rings.Cross(path[^1], path[0], path[rows[1].Last]);
        var turns = rows[1..^1].SelectMany(row => new[] { path[row.First], path[row.Last] });
        return inOrder == spacings.Count
            && turns.Any(turn =>
                Rings.DistanceToSegment(turn, path[^1], path[0]) < clearance
                || (Rings.Cross(path[^1], path[0], turn) * side < 0 && Crosses(rows[1]))
            );

        bool Crosses(Row row) =>
            Rings.Cross(path[row.First], path[row.Last], path[0])
                * Rings.Cross(path[row.First], path[row.Last], path[^1])
                < 0
            && Rings.Cross(path[^1], path[0], path[row.First]) * side < 0;
    }

    private static bool AreEven(List<double> spacings)
    {
        var median = spacings.Select(Math.Abs).Order().ElementAt(spacings.Count / 2);
        return spacings.Count(spacing => Math.Abs(Math.Abs(spacing) - median) < median / 4) >= 0.75 * spacings.Count;
    }

    /// <summary>The gap between the ends, as a part of the length.</summary>
    private static double Gap(IReadOnlyList<Position> line, bool inDegrees)
    {
        var path = OnGround(line, inDegrees);
        return path.Length >= 3 && Length(path) is > 0 and var length ? Distance(path[0], path[^1]) / length : 1;
    }

    /// <summary>The path turned so that its main direction is the x axis.</summary>
    private static Position[] AlongRows(Position[] path)
    {
        // Doubling the angles makes a row count the same either way along it.
        var doubled = new System.Numerics.Complex();
        foreach (var (from, to) in path.Zip(path.Skip(1)).Where(step => step.First != step.Second))
        {
            var step = new System.Numerics.Complex(to.X - from.X, to.Y - from.Y);
            doubled += step * step / step.Magnitude;
        }
        var (sin, cos) = Math.SinCos(doubled.Phase / 2);
        return Array.ConvertAll(path, point => new Position(
            point.X * cos + point.Y * sin,
            point.Y * cos - point.X * sin
        ));
    }

    private static List<Row> RowsOf(Position[] path)
    {
        List<Row> rows = [];
        for (var i = 1; i < path.Length; i++)
        {
            var along = path[i].X - path[i - 1].X;
            if (!(Math.Abs(along) > AlongRow * Distance(path[i - 1], path[i])))
                continue;
            if (rows is [.., var row] && row.IsForward == along > 0)
                rows[^1] = row with { Last = i, Length = row.Length + Math.Abs(along) };
            else
                rows.Add(new(i - 1, i, along > 0, Math.Abs(along), path[i].Y));
        }
        return rows;
    }

    private static Position[] OnGround(IReadOnlyList<Position> line, bool inDegrees)
    {
        if (!inDegrees || line.Count == 0)
            return [.. line];
        var first = line[0];
        var shrink = Math.Cos(double.DegreesToRadians(first.Y));
        return
        [
            .. line.Select(point => new Position(
                shrink * Math.IEEERemainder(point.X - first.X, 360),
                point.Y - first.Y
            )),
        ];
    }

    private static double Length(Position[] path) => path.Zip(path.Skip(1), Distance).Sum();

    private static double Distance(Position one, Position other) => double.Hypot(other.X - one.X, other.Y - one.Y);

    private sealed record Row(int First, int Last, bool IsForward, double Length, double Offset);
}
