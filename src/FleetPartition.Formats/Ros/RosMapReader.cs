using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Reads a ROS occupancy map: threshold, keep the robots' free space, trace it, smooth it.</summary>
internal static class RosMapReader
{
    /// <summary>Turns 0.15000000000000002 back into 0.15, and moves nothing by more than a picometre.</summary>
    private const int Decimals = 12;

    public static void Read(MapContents map, FileSet files, CancellationToken cancellation)
    {
        var file = map.File;
        var yaml = MapYaml.Read(file);
        map.Frame = Frame.Planar;
        var image = files.Companion(file, yaml.Image);
        if (image is null)
        {
            image = files.OnlyImage()
                ?? throw file.Refuse(
                    "FILE_MISSING",
                    $"its image {Refusal.Quote(yaml.Image)} is missing. It must come with the YAML file."
                );
            map.Note(
                "IMAGE_RENAMED",
                $"The map names the image {Refusal.Quote(yaml.Image)}; "
                    + $"{Refusal.Quote(image.BaseName)} was read in its place."
            );
        }

        var hasGrey = false;
        var cells = image.Content.Span switch
        {
            [0x89, ..] => PngDecoder.Decode(image, IsFree, cancellation),
            [(byte)'P', ..] => PnmDecoder.Decode(image, IsFree, cancellation),
            _ => throw image.Malformed("it is not a PGM or PNG image."),
        };
        NoteDifferences(map, yaml, hasGrey);
        var grid = new MapGrid(cells.Width, cells.Height, yaml.Resolution, yaml.Origin, yaml.Yaw);
        map.Grid = grid;
        map.AreasRoundStarts = starts =>
        {
            Position[] inCells = [.. starts.Select(grid.ToCells)];
            var rings = CellTracer.Trace(FreeSpace.Keep(map, cells, inCells, cancellation), map, cancellation);
            var smooth = new StaircaseSmoother(rings, inCells)
                .Smooth(cancellation)
                .ToLookup(ring => ring.SignedArea() > 0);
            return Nesting
                .Assemble([.. smooth[true]], [.. smooth[false]], cancellation)
                .Select(shape => shape.Map(corner => Tidy(grid.ToWorld(corner.X, corner.Y))));
        };

        bool IsFree(double shade, bool opaque)
        {
            if (!yaml.IsFree(shade, opaque))
                return false;
            var isGrey = !map.Request.GreyIsFree && yaml.IsUnexplored(shade);
            hasGrey |= isGrey;
            return !isGrey;
        }
    }

    /// <summary>Says where this reading is not Nav2's.</summary>
    private static void NoteDifferences(MapContents map, MapYaml yaml, bool hasGrey)
    {
        if (hasGrey)
            map.Note(
                "GREY_READ_AS_UNEXPLORED",
                $"Grey 205 was taken as unexplored, though a free_thresh of {yaml.FreeThreshold:G6} makes it free. "
                    + $"To take it as ground, use --grey-is-free."
            );
        if (yaml.Yaw != 0)
            map.Note(
                "YAW_APPLIED",
                $"The map was turned by the yaw of its origin, {yaml.Yaw:G6} radians. Nav2 ignores that yaw; "
                    + $"for a plan in its coordinates, set the yaw to 0."
            );
    }

    private static Position Tidy(Position point) => new(Math.Round(point.X, Decimals), Math.Round(point.Y, Decimals));
}
