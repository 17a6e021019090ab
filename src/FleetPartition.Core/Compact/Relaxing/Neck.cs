using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>A narrow place in a region, between a vertex and an outline edge. It pushes the two apart.</summary>
/// <remarks>
/// Two forces act. A weak one keeps a lane in proportion to its region. A strong one rises steeply as the gap nears the
/// robot's width, and below that as 1 / gap, which shares a crowded door out evenly.
/// </remarks>
internal struct Neck
{
    /// <summary>The lane width that the weak force aims at, over the region's side.</summary>
    public const double PreferredGapOverSide = 0.27;

    /// <summary>The strong force acts on gaps of up to this many widths.</summary>
    public const double StrongForceRange = 2;

    private const double WeakForce = 1;

    /// <summary>The strong force at the robot's width, in border tensions, on a lane as long as it is wide.</summary>
    private const double StrongForce = 5;

    /// <summary>
    /// The stiffness is raised so that a step under this force cannot close a gap to less than the width.
    /// </summary>
    private const double LargestExpectedForce = 1;

    public int Region;
    public int Vertex;
    public int Edge;
    public int From;
    public int To;

    /// <summary>Where the nearest point lies on the edge, from 0 to 1.</summary>
    public double Along;

    /// <summary>From that point to the vertex, of length 1.</summary>
    public Vec Normal;

    /// <summary>The outline edge into the vertex, with the part of the force that stands for a lane along it.</summary>
    public (int Edge, double Part) Before;

    /// <summary>The same for the outline edge out of the vertex.</summary>
    public (int Edge, double Part) After;

    public double Gap;
    public double Energy;
    public double Force;
    public double Stiffness;

    /// <summary>Sets the energy, the force (minus its derivative by the gap) and the stiffness.</summary>
    /// <param name="preferredGap">The gap that the weak force aims at.</param>
    /// <param name="width">The gap that the strong force aims at.</param>
    /// <param name="extent">The length of lane that this neck stands for.</param>
    public void SetForces(double preferredGap, double width, double extent)
    {
        if (Gap < preferredGap)
            Add(
                WeakForce * extent,
                Gap / preferredGap - 1 - Math.Log(Gap / preferredGap),
                1 / Gap - 1 / preferredGap,
                1 / (Gap * Gap)
            );

        // From the width to twice that, the force is the cube of what is left of the way.
        var left = StrongForceRange - Gap / width;
        if (left > 1)
            Add(
                StrongForce * extent,
                0.25 - 3 * Math.Log(Gap / width) - 2 * (left - 1),
                3 / Gap - 2 / width,
                3 / (Gap * Gap)
            );
        else if (left > 0)
            Add(
                StrongForce * extent,
                left * left * left * left / 4,
                left * left * left / width,
                3 * left * left / (width * width)
            );
        if (Force > 0 && Gap > width)
            Stiffness = Math.Max(Stiffness, LargestExpectedForce / (Gap - 0.7 * width));
    }

    private void Add(double weight, double energy, double force, double stiffness)
    {
        Energy += weight * energy;
        Force += weight * force;
        Stiffness += weight * stiffness;
    }
}
