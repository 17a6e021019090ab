using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>
/// Makes the free ground: valid polygons whose rings share a vertex wherever they come within the tolerance.
/// </summary>
internal sealed class GroundCleaner(Surface surface, Overlay overlay, double tolerance, CancellationToken cancellation)
{
    /// <summary>
    /// Welding can make rings cross, and repairing that can call for another weld. One round is nearly always enough.
    /// </summary>
    private const int MostRepairs = 4;

    /// <summary>
    /// Tiny polygons that an overlay leaves are dropped while together they hold a tenth of the share tolerance.
    /// </summary>
    private const double DroppedShare = 1e-10;

    /// <summary>Ground that is on average fewer tolerances wide than this has no room for borders.</summary>
    private const double ThinnestGround = 1e3;

    /// <summary>Keeps a right-angled corner square, and bevels sharper ones outside the margin's true arc.</summary>
    private const double MitreLimit = 1.5;

    /// <summary>The union of the areas, and what the obstacles leave of it.</summary>
    public (Shapes Areas, Figure Free) Read(Workspace workspace, ShapeReader reader)
    {
        var areas = reader.ReadAreas(workspace.Areas, "workspace.areas", surface, tolerance);
        if (areas.IsEmpty)
            throw Refusal("EMPTY_WORKSPACE", "workspace.areas", $"The workspace has no area.");
        var obstacles = reader.ReadObstacles(workspace.Obstacles, "workspace.obstacles");
        var free = Without(areas, obstacles);
        if (free.IsEmpty)
            throw Refusal(
                "EMPTY_WORKSPACE",
                "workspace.obstacles",
                $"The obstacles cover the workspace, and leave no area."
            );
        var valid = MakeValid(free)
            ?? throw Refusal(
                "EMPTY_WORKSPACE",
                "workspace.areas",
                $"The workspace has no area that its coordinates can resolve."
            );
        return (areas, valid);
    }

    public Figure Shrink(Figure ground, double margin)
    {
        // One unit serves a whole axis, so it is the shortest on the map: the margin is nowhere less than asked.
        var bounds = ground.Bounds;
        var units = new Vec(
            surface.UnitsAt(Math.Max(-bounds.MinY, bounds.MaxY)).X,
            surface.UnitsAt(Math.Clamp(0, bounds.MinY, bounds.MaxY)).Y
        );
        var stretch = units.X / units.Y;
        var corners = new BufferParameters
        {
            JoinStyle = JoinStyle.Mitre,
            MitreLimit = MitreLimit,
            SimplifyFactor = 0,
        };

        // Ring by ring is far quicker than a buffer of the whole, and can be cancelled between rings.
        var shrunk = ground.Polygons.SelectMany(rings =>
            Overlay.PolygonsOf(
                Without(Grown(rings[0], -margin), overlay.Union([.. rings.Skip(1).Select(hole => Grown(hole, margin))]))
            )
        );
        return MakeValid(overlay.Collect([.. shrunk]))
            ?? throw Refusal(
                "EMPTY_WORKSPACE",
                "options.safety_margin",
                $"A safety margin of {Length(margin, surface.Frame)} leaves no area."
            );

        Shapes Grown(Vec[] ring, double distance)
        {
            var square = AffineTransformation.ScaleInstance(stretch, 1).Transform(overlay.ToPolygon([ring]));
            return AffineTransformation
                .ScaleInstance(1 / stretch, 1)
                .Transform(BufferOp.Buffer(square, distance / units.Y, corners));
        }
    }

    private Shapes Without(Shapes areas, Shapes obstacles) =>
        areas.IsEmpty || obstacles.IsEmpty ? areas : AsHoles(areas, obstacles) ?? overlay.Difference(areas, obstacles);

    /// <summary>Obstacles that lie clear inside one area need no overlay.</summary>
    private Polygon? AsHoles(Shapes areas, Shapes obstacles)
    {
        var each = Overlay.PolygonsOf(obstacles);
        if (areas is not Polygon area || each.Any(obstacle => obstacle.NumInteriorRings > 0))
            return null;
        var holed = area.Factory.CreatePolygon(area.Shell, [.. area.Holes, .. each.Select(obstacle => obstacle.Shell)]);
        return overlay.Fault(holed) is null ? holed : null;
    }

    private Figure? MakeValid(Shapes shapes)
    {
        for (var repair = 0; repair < MostRepairs; repair++)
        {
            // Rounding to the caller's coordinates cannot make rings cross unless they were close enough to weld.
            var graph = new EdgeGraph([overlay.ToFigure(shapes).Rings], cancellation);
            var welded = Welder.Weld(graph, tolerance, _ => false, cancellation);
            var ground = WithoutTinyParts(Assembler.Assemble(graph, cancellation)[0]);
            if (welded)
                shapes = overlay.ToShapes(ground);
            if (!welded || overlay.Fault(shapes) is null)
                return HasRoom(ground) ? ground : null;
            FallbackLog.Record(Fallback.RepairedWorkspace);
            shapes = GeometryFixer.Fix(shapes);
        }

        throw new PartitionFailedException("The workspace could not be made into valid polygons.");
    }

    private Figure WithoutTinyParts(Figure ground)
    {
        if (ground.Polygons.Length < 2)
            return ground;
        var areas = Array.ConvertAll(ground.Parts(), surface.Area);
        var allowance = DroppedShare * areas.Sum();
        var kept = new List<Vec[][]>();
        for (var i = 0; i < areas.Length; i++)
        {
            if (areas[i] > allowance)
                kept.Add(ground.Polygons[i]);
            else
                allowance -= areas[i];
        }

        return new Figure([.. kept]);
    }

    private bool HasRoom(Figure ground)
    {
        var plane = new Surface(Frame.Planar);
        return plane.Area(ground) > ThinnestGround * tolerance * plane.Perimeter(ground) / 2;
    }
}
