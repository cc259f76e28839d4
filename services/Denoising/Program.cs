return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Denoising.DenoisingModule(), args);
