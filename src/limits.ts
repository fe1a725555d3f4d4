/** Sizes past which input is refused, set well above real use. docs/limits.md lists them. */
export const LIMITS = {
  /** Coordinates of a system, or of a body held as dense matrices. */
  coordinates: 10_000,
  /** Amplitudes, and cycles at each, through which `romsim element` drives a law. */
  drivenAmplitudes: 1000,
  drivenCycles: 10_000,
  /** Values read at once from one array of a NetCDF or HDF5 file. */
  arrayValues: 250_000_000,
  /** Nodes of an Exodus mesh. */
  meshNodes: 50_000_000,
  /** Bytes of mode shapes that `import` keeps unasked. Past it, only those of nodesets are kept. */
  shapeBytes: 100_000_000,
  /** Bytes of a file that is read whole, and of one that is read as text. */
  fileBytes: 2_000_000_000,
  textBytes: 500_000_000,
  /** Characters of an expression, its depth in parentheses, and its numbers, names and operations together. */
  expressionLength: 10_000,
  expressionDepth: 64,
  expressionTerms: 2000,
  /** Breaks of a motion that set-up examines for jumps. */
  breaksSearched: 2000,
  /** Numbers in a CSV file or a signal's table. */
  tableValues: 50_000_000,
  /** Arrays in a MAT file, with each cell and field counted, and how deep they nest. */
  matArrays: 1_000_000,
  matDepth: 40,
  /** A YAML file's length, its values with every alias written out, and the depth of its nesting. */
  yamlCharacters: 4_000_000,
  yamlValues: 1_000_000,
  yamlDepth: 40,
  /** Nodes on one side of an interface or a tie. */
  pairs: 10_000,
  /** Elements of a system. */
  elements: 100_000,
  /** Histories that a system keeps. */
  outputs: 100_000,
  /** Numbers in the OTM rows of one place: six times its interior nodes times its body's coordinates. */
  recoveredValues: 50_000_000,
  /** Coordinates of a full model held as sparse matrices, and the numbers in its factor. */
  sparseCoordinates: 1_000_000,
  factorValues: 500_000_000,
  /** Fixed-interface modes that one reduction keeps. */
  reducedModes: 2000,
  /** How deeply a solver's input files include each other, and its coordinate systems rest on each other. */
  includeDepth: 20,
  coordinateSystemDepth: 200,
  /** Values in the spectra that `report` writes as CSV or JSON. */
  spectrumValues: 12_000_000,
  /** The samples and the response files of one run. */
  samples: 1_000_000_000,
  segments: 100_000,
  /** The steps that its dt, its dtmax or its signals plainly call for. */
  steps: 1_000_000_000_000,
  /** Bytes of histories in one response file. A segment with more goes on in the next file. */
  responseBytes: 100_000_000,
  /** Amplitudes in one quasi-static modal analysis. */
  qsmaPoints: 10_000,
  /** The points of a sweep, and the workers that run them on one machine. */
  sweepPoints: 100_000,
  workers: 1024,
} as const;
