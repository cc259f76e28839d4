using Microsoft.AspNetCore.Components;

namespace SozMap.Reporting.Page;

/// <summary>A component that shows one model.</summary>
public abstract class View<TModel> : ComponentBase
{
    [Parameter]
    [EditorRequired]
    public required TModel Model { get; set; }
}
