namespace SozMap.Contracts;

/// <summary>
/// The input or the call is at fault. The message names the cause and the remedy; the command exits with 2.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
