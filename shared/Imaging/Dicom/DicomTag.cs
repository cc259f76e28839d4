namespace SozMap.Imaging.Dicom;

/// <summary>
/// The elements that place and decode an image, by group and element as in DICOM PS3.6. None names a patient.
/// </summary>
internal enum DicomTag : uint
{
    TransferSyntax = 0x0002_0010,
    ImageType = 0x0008_0008,
    SopClass = 0x0008_0016,
    SopInstance = 0x0008_0018,
    Modality = 0x0008_0060,
    SliceThickness = 0x0018_0050,
    SeriesInstance = 0x0020_000E,
    SeriesNumber = 0x0020_0011,
    InstanceNumber = 0x0020_0013,
    ImagePosition = 0x0020_0032,
    ImageOrientation = 0x0020_0037,
    SamplesPerPixel = 0x0028_0002,
    PhotometricInterpretation = 0x0028_0004,
    Rows = 0x0028_0010,
    Columns = 0x0028_0011,
    PixelSpacing = 0x0028_0030,
    BitsAllocated = 0x0028_0100,
    BitsStored = 0x0028_0101,
    PixelRepresentation = 0x0028_0103,
    RescaleIntercept = 0x0028_1052,
    RescaleSlope = 0x0028_1053,
    PlanePositionSequence = 0x0020_9113,
    PlaneOrientationSequence = 0x0020_9116,
    PixelMeasuresSequence = 0x0028_9110,
    PixelValueTransformationSequence = 0x0028_9145,
    SharedGroupsSequence = 0x5200_9229,
    PerFrameGroupsSequence = 0x5200_9230,
    PixelData = 0x7FE0_0010,
    Item = 0xFFFE_E000,
    ItemEnd = 0xFFFE_E00D,
    SequenceEnd = 0xFFFE_E0DD,
}
