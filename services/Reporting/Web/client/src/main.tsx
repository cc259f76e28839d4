import { render } from 'preact';
import { App } from './App';
import './kit/base.css';
import './layout.css';
import './patient/patient.css';

render(<App />, document.getElementById('app')!);
