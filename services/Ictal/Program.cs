return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Ictal.IctalModule(), args);
