using System.Xml.Linq;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Stages;

/// <summary>A mesh as SVG: triangles coloured by region, walls in black and borders in red.</summary>
internal static class MeshDrawing
{
    private const double Pixels = 1000;

    /// <summary>Successive multiples of this angle are far apart, so neighbouring labels get unlike hues.</summary>
    private const double GoldenAngle = 137.5;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static XElement Of(Mesh mesh)
    {
        int[] triangles = [.. Enumerable.Range(0, mesh.TriangleCount).Where(mesh.HasTriangle)];
        int[] outlines =
        [
            .. Enumerable.Range(0, mesh.HalfEdgeCount).Where(edge => mesh.Origin(edge) >= 0 && mesh.IsOutline(edge)),
        ];
        var bounds = Box.Of([.. outlines.Select(mesh.From)]);
        bounds = bounds.Grown(0.01 * bounds.Size);
        var scale = Pixels / bounds.Size;

        string Points(params Vec[] points) =>
            string.Join(
                ' ',
                points.Select(point => $"{(point.X - bounds.MinX) * scale:F2},{(bounds.MaxY - point.Y) * scale:F2}")
            );

        XElement Triangle(int triangle) =>
            new(
                Svg + "polygon",
                new XAttribute(
                    "points",
                    Points(mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2))
                ),
                new XAttribute(
                    "style",
                    $"fill:hsl({mesh.Label(triangle) * GoldenAngle % 360},60%,80%);stroke:#888;stroke-width:0.3"
                )
            );

        XElement Outline(int edge) =>
            new(
                Svg + "polyline",
                new XAttribute("points", Points(mesh.From(edge), mesh.To(edge))),
                new XAttribute("style", $"stroke:{(mesh.IsWall(edge) ? "black" : "#c00")};stroke-width:1.5")
            );

        return new(
            Svg + "svg",
            new XAttribute("width", Math.Ceiling((bounds.MaxX - bounds.MinX) * scale)),
            new XAttribute("height", Math.Ceiling((bounds.MaxY - bounds.MinY) * scale)),
            triangles.Select(Triangle),
            outlines.Select(Outline)
        );
    }
}
