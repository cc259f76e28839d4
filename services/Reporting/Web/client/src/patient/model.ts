import { isActive, type Summary } from '../analysis/model';
import { elapsed } from '../kit/words';

export interface CaseSummary {
  patient: string;
  recordings: number;
  seconds: number;
  changed_at: string | null;
  current: Summary | null;
  changes: string[];
  next: Summary | null;
  is_behind: boolean;
  needs_update: boolean;
  feeds: Summary[];
}

export interface CaseRecording {
  id: string;
  number: number | null;
  clock_seconds: number | null;
  seconds: number;
  channels: number;
  received_at: string;
  withdrawn: { at: string; by: string | null; reason: string } | null;
}

export type Standing = 'marked' | 'detected' | 'confirmed' | 'rejected';

export interface CaseSeizure {
  id: string;
  recording: string;
  onset: number;
  end: number | null;
  standing: Standing;
  history: { at: string; by: string | null; action: 'add' | 'confirm' | 'move' | 'reject'; onset: number }[];
}

export interface CaseDetail {
  summary: CaseSummary;
  recordings: CaseRecording[];
  seizures: CaseSeizure[];
  reports: Summary[];
  others: Summary[];
  /** Each recording's number in the current report. */
  numbers: Record<string, number | undefined>;
}

/** What the parts of a patient's page get. */
export interface OpenedCase {
  site: string;
  /** Of its API. */
  url: string;
  /** Of its page. */
  link: string;
  detail: CaseDetail;
  canEdit: boolean;
  reload: () => void;
}

export const DAY_SECONDS = 86_400;

export const STANDING_NAMES: Record<Standing, string> = {
  marked: 'Marked',
  detected: 'Candidate',
  confirmed: 'Confirmed',
  rejected: 'Rejected',
};

export const patientLink = (site: string, patient: string) => `#/${site}/patients/${patient}`;

export const isUpdating = ({ next, is_behind, needs_update }: CaseSummary) =>
  (is_behind && !needs_update) || (next !== null && isActive(next));

/** How soon to ask for a case again. */
export const pollMs = (summary: CaseSummary) => (isUpdating(summary) || summary.feeds.length > 0 ? 1500 : 10_000);

/** As the day of the stay and the time on the clock. */
export function stayTime(clockSeconds: number): string {
  const whole = Math.floor(clockSeconds);
  return `Day ${Math.floor(whole / DAY_SECONDS) + 1}, ${elapsed(whole % DAY_SECONDS).padStart(8, '0')}`;
}

export function onsetTime({ recordings }: CaseDetail, seizure: CaseSeizure): string {
  const { number, clock_seconds: start } = recordings.find((one) => one.id === seizure.recording)!;
  return start === null ? `Recording ${number}, ${elapsed(seizure.onset)}` : stayTime(start + seizure.onset);
}
