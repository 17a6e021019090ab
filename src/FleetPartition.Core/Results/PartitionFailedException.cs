namespace FleetPartition.Core;

/// <summary>No answer that passes verification was found. This is a defect, not a fault of the input.</summary>
/// <param name="message">The promise that was broken.</param>
/// <param name="innerException">The first cause, if there was one.</param>
public sealed class PartitionFailedException(string message, Exception? innerException = null)
    : Exception(message, innerException);
