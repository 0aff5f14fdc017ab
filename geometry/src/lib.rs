//! Lengths, areas, volumes and centroids of exact curves, surfaces and solids.
