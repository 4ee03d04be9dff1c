// The colours of a solve's links: by load, or with no flow by their part in the proof.

const FULL_USE = (network.maxUtilisation ?? 1) * (1 - FULL_MARGIN);
const LOAD_BANDS = [
  { label: "idle", colour: "--load-idle", holds: () => true },
  { label: "under 50%", colour: "--load-low", holds: (link) => link.use > 0 },
  { label: "50–80%", colour: "--load-half", holds: (link) => link.use >= 0.5 },
  { label: "over 80%", colour: "--load-high", holds: (link) => link.use > 0.8 },
  { label: "full", colour: "--load-full", holds: (link) => link.use >= FULL_USE },
  {
    label: "over capacity",
    colour: "--load-over",
    holds: (link) => link.use > 1 + FULL_MARGIN,
    isRare: true,
  },
];
const PROOF_BANDS = [
  { label: "link", colour: "--load-low", holds: () => true },
  { label: "bottleneck", colour: "--load-full", holds: (link) => link.isBottleneck, isRare: true },
];

const bands = verdict.hasFlow ? LOAD_BANDS : PROOF_BANDS;
