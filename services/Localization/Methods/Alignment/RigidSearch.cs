using MathNet.Numerics.LinearAlgebra;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;

namespace SozMap.Localization.Methods.Alignment;

/// <summary>A placing of the CT on the MRI, and its normalised mutual information.</summary>
internal readonly record struct Pose(Affine CtToMri, double Information);

/// <summary>
/// Climbs to the nearest best pose by BFGS. Each step is a small shift and turn from the last pose, so no angle ever
/// wraps. The measure jumps a little as points leave the MRI, which makes a library's strict line search give up: this
/// one only asks for a gain.
/// </summary>
internal static class RigidSearch
{
    /// <summary>
    /// A turn is counted by how far it moves the skull, so that all six parameters are in millimetres.
    /// </summary>
    public const double HeadRadiusMm = 70;

    public static Pose Climb(MutualInformation measure, Affine start, double firstStepMm, int mostSteps)
    {
        var pose = start;
        var (value, slope) = Measure(measure, pose);
        Matrix<double>? curvature = null;
        for (var round = 0; round < mostSteps && slope.L2Norm() > 0; round++)
        {
            var step = curvature is null ? slope * (firstStepMm / slope.L2Norm()) : curvature * slope;
            step *= Math.Min(1, 3 * firstStepMm / step.L2Norm());
            var next = Measure(measure, Moved(measure, pose, step));
            while (next.Value <= value)
            {
                step *= 0.35;
                if (step.L2Norm() < firstStepMm / 100)
                    return new(pose, value);
                next = Measure(measure, Moved(measure, pose, step));
            }
            var change = slope - next.Slope;
            pose = Moved(measure, pose, step);
            value = next.Value;
            slope = next.Slope;
            var bend = change * step;
            if (bend > 0)
            {
                var identity = Matrix<double>.Build.DenseIdentity(6);
                var carry = identity - (step.OuterProduct(change) / bend);
                curvature ??= identity * (bend / (change * change));
                curvature = (carry * curvature * carry.Transpose()) + (step.OuterProduct(step) / bend);
            }
        }
        return new(pose, value);
    }

    public static Affine Moved(MutualInformation measure, Affine pose, Vector<double> step)
    {
        var pivot = pose.Apply(measure.Centre);
        return Affine.Shift(pivot + new Point3(step[0], step[1], step[2]))
            * Affine.Rotation(new Point3(step[3], step[4], step[5]) / HeadRadiusMm)
            * Affine.Shift(-pivot)
            * pose;
    }

    private static (double Value, Vector<double> Slope) Measure(MutualInformation measure, Affine pose)
    {
        var (value, force, torque) = measure.Measure(pose);
        torque /= HeadRadiusMm;
        return (value, Vector<double>.Build.Dense([force.X, force.Y, force.Z, torque.X, torque.Y, torque.Z]));
    }
}
