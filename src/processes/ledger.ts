import type { Workspace } from "../kernels/workspace.js";

/** What has come and gone, per area. `work` is the energy that is not the ions' kinetic energy. */
export interface Entries {
  ionsIn: number;
  ionsOut: number;
  energyIn: number;
  energyOut: number;
  work: number;
}

const blank = (): Entries => ({ ionsIn: 0, ionsOut: 0, energyIn: 0, energyOut: 0, work: 0 });

/** One species' books. They run half a step ahead, so each entry says how much of it is `due` by the whole step. */
export class Ledger {
  private readonly state: { total: Entries; ahead: Entries };

  constructor(workspace: Workspace) {
    this.state = workspace.state({ total: blank(), ahead: blank() });
  }

  /** The ions that the store has lost, less those it has gained. */
  get netLoss(): number {
    return this.state.total.ionsOut - this.state.total.ionsIn;
  }

  startStep(): void {
    this.state.ahead = blank();
  }

  /** The energies are per ion. */
  enter(ions: number, due: number, kinetic: number, potential: number): void {
    const { total, ahead } = this.state;
    total.ionsIn += ions;
    total.energyIn += ions * kinetic;
    total.work += ions * potential;
    if (due === 1) return;
    const later = ions * (1 - due);
    ahead.ionsIn += later;
    ahead.energyIn += later * kinetic;
    ahead.work += later * potential;
  }

  leave(ions: number, due: number, kinetic: number, potential: number): void {
    const { total, ahead } = this.state;
    total.ionsOut += ions;
    total.energyOut += ions * kinetic;
    total.work -= ions * potential;
    if (due === 1) return;
    const later = ions * (1 - due);
    ahead.ionsOut += later;
    ahead.energyOut += later * kinetic;
    ahead.work -= later * potential;
  }

  addWork(energy: number): void {
    this.state.total.work += energy;
  }

  atWholeStep(entry: keyof Entries): number {
    return this.state.total[entry] - this.state.ahead[entry];
  }
}
