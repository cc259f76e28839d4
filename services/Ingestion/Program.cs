return await SozMap.Hosting.ServiceHost.RunAsync(new SozMap.Ingestion.IngestionModule(), args);
