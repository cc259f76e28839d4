import { render } from 'preact';
import { App } from './App';
import './kit/base.css';
import './layout.css';

render(<App />, document.getElementById('app')!);
