using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>A narrow place in a region, between a vertex and an outline edge. It pushes the two apart.</summary>
/// <remarks>
/// Two forces act. A weak one keeps a lane in proportion to its region. A strong one rises steeply as the gap nears the robot's width, and below that as 1 / gap, which shares a crowded door out evenly.
/// </remarks>
internal struct Neck
{
/// <summary>The lane width that the weak force aims at, over the region's side.</summary>
    public const double Comfort = 0.27;

/// <summary>The strong force acts on gaps of up to this many widths.</summary>
    public const double FirmRange = 2;

    private const double Gentle = 1;

/// <summary>The strong force at the robot's width, in border tensions, on a lane as long as it is wide.</summary>
    private const double Firm = 5;

/// <summary>The stiffness is raised so that a step under this force cannot close a gap to less than the width.</summary>
    private const double Caution = 1;

    public int Region, Vertex, Edge, From, To;

    /// <summary>Where the nearest point lies on the edge, from 0 to 1.</summary>
    public double Along;

    /// <summary>From that point to the vertex, of length 1.</summary>
    public Vec Apart;

/// <summary>The outline edge into the vertex, with the part of the force that stands for a lane along it.</summary>
public (int Edge, double Part) Before;

/// <summary>The same for the outline edge out of the vertex.</summary>
public (int Edge, double Part) After;

public double Gap, Energy, Force, Stiffness;

/// <summary>Sets the energy, the force (minus its derivative by the gap) and the stiffness.</summary>
/// <param name="comfortable">The gap that the weak force aims at.</param>
/// <param name="width">The gap that the strong force aims at.</param>
/// <param name="extent">The length of lane that this neck stands for.</param>
    public void Push(double comfortable, double width, double extent)
    {
        if (Gap < comfortable)
            Add(Gentle * extent, Gap / comfortable - 1 - Math.Log(Gap / comfortable), 1 / Gap - 1 / comfortable, 1 / (Gap * Gap));

        // From the width to twice that, the force is the cube of what is left of the way.
        var left = FirmRange - Gap / width;
        if (left > 1)
            Add(Firm * extent, 0.25 - 3 * Math.Log(Gap / width) - 2 * (left - 1), 3 / Gap - 2 / width, 3 / (Gap * Gap));
        else if (left > 0)
            Add(Firm * extent, left * left * left * left / 4, left * left * left / width, 3 * left * left / (width * width));
        if (Force > 0 && Gap > width)
            Stiffness = Math.Max(Stiffness, Caution / (Gap - 0.7 * width));
    }

    private void Add(double weight, double energy, double force, double stiffness) =>
        (Energy, Force, Stiffness) = (Energy + weight * energy, Force + weight * force, Stiffness + weight * stiffness);
}
