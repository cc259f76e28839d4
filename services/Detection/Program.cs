return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Detection.DetectionModule(), args);
